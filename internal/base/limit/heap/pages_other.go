//go:build !linux

package heap

// PreferHugePages does nothing here: only Linux takes such advice.
func PreferHugePages() {}

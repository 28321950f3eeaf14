package heap

import (
	"runtime/debug"
	"syscall"
)

// hugeRoom is how much of the heap is to have huge pages.
const hugeRoom = 192 << 20

// PreferHugePages spares a program that allocates much most of its page faults
// and TLB misses. Go has no way to ask for that, so this advises the kernel of
// one large block, which it never touches, and gives the block back to the heap.
func PreferHugePages() {
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	if syscall.Madvise(make([]byte, hugeRoom), syscall.MADV_HUGEPAGE) == nil {
		debug.FreeOSMemory()
	}
}

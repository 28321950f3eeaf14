package browser

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/chromedp/chromedp/kb"
)

// This file drives Firefox, which speaks WebDriver BiDi with no other program.

type firefox struct {
	*connection
	context string // the ID of a tab or a frame
}

// With no screen, Firefox supposes that there is neither a mouse nor a touch screen.
const preferences = `
user_pref("dom.w3c_touch_events.enabled", 1);
user_pref("ui.primaryPointerCapabilities", 6);
user_pref("ui.allPointerCapabilities", 6);
user_pref("fission.autostart", false);
user_pref("dom.ipc.processPrelaunch.enabled", false);
`

func startFirefox(t testing.TB, path string, w *watcher) (driver, error) {
	profile, err := os.MkdirTemp("", "poly-firefox-")
	if err != nil {
		return nil, err
	}
	t.Cleanup(func() { os.RemoveAll(profile) })
	if err := os.WriteFile(filepath.Join(profile, "user.js"), []byte(preferences), 0o666); err != nil {
		return nil, err
	}
	command := exec.Command(path, "--headless", "--no-remote", "--profile", profile, "--remote-debugging-port", "0", "about:blank")
	command.Env = append(command.Environ(), "HOME="+profile) // downloads go there too
	if err := command.Start(); err != nil {
		return nil, err
	}
	t.Cleanup(func() {
		command.Process.Kill()
		command.Wait()
	})
	address, err := awaitAddress(profile)
	if err != nil {
		return nil, err
	}
	c, err := connect(t.Context(), address, w)
	if err != nil {
		return nil, err
	}
	t.Cleanup(func() { c.socket.CloseNow() })
	if err := c.send("session.new", object{"capabilities": object{}}); err != nil {
		return nil, err
	}
	return firefox{connection: c}.newTab()
}

// awaitAddress reads where Firefox listens from the file in which it says so.
func awaitAddress(profile string) (string, error) {
	for start := time.Now(); time.Since(start) < Patience; time.Sleep(50 * time.Millisecond) {
		var server struct {
			Host string `json:"ws_host"`
			Port int    `json:"ws_port"`
		}
		if data, _ := os.ReadFile(filepath.Join(profile, "WebDriverBiDiServer.json")); json.Unmarshal(data, &server) == nil {
			return fmt.Sprintf("ws://%s:%d/session", server.Host, server.Port), nil
		}
	}
	return "", errors.New("the browser did not start")
}

func (f firefox) newTab() (driver, error) {
	made, err := call[struct{ Context string }](f.connection, "browsingContext.create", object{"type": "tab"})
	if err != nil {
		return nil, err
	}
	f.context = made.Context
	return f, f.send("session.subscribe", object{"events": []string{"log.entryAdded", "network.beforeRequestSent"}, "contexts": []string{f.context}})
}

// do sends a command about this tab.
func (f firefox) do(method string, params object) error {
	params["context"] = f.context
	return f.send(method, params)
}

// A remoteValue is a string, or else refers to an element.
type remoteValue struct {
	Value    json.RawMessage
	SharedID string
}

func (f firefox) value(expression string) (remoteValue, error) {
	outcome, err := call[struct {
		Result           remoteValue
		ExceptionDetails *struct{ Text string }
	}](f.connection, "script.evaluate", object{"expression": expression, "target": object{"context": f.context}, "awaitPromise": true})
	if outcome.ExceptionDetails != nil {
		err = fmt.Errorf("%s, in %.300s", outcome.ExceptionDetails.Text, expression)
	}
	return outcome.Result, err
}

func (f firefox) evaluate(expression string) (text string, err error) {
	result, err := f.value(expression)
	if err == nil {
		err = json.Unmarshal(result.Value, &text)
	}
	return text, err
}

func (f firefox) frames() (all []driver, err error) {
	tree, err := call[struct {
		Contexts []struct{ Children []struct{ Context string } }
	}](f.connection, "browsingContext.getTree", object{"root": f.context})
	if err != nil {
		return nil, err
	}
	for _, child := range tree.Contexts[0].Children {
		all = append(all, firefox{f.connection, child.Context})
	}
	return all, nil
}

func (f firefox) activate() error { return f.do("browsingContext.activate", object{}) }

func (f firefox) close() error { return f.do("browsingContext.close", object{}) }

func (f firefox) open(address string) error {
	return f.do("browsingContext.navigate", object{"url": address, "wait": "complete"})
}

func (f firefox) reload() error { return f.do("browsingContext.reload", object{"wait": "complete"}) }

func (f firefox) resize(width, height int64) error {
	return f.do("browsingContext.setViewport", object{"viewport": object{"width": width, "height": height}})
}

// keyCodes has WebDriver's characters for the keys that type nothing.
var keyCodes = map[string]string{
	kb.Backspace: "\ue003", kb.Tab: "\ue004", kb.Enter: "\ue006", "\n": "\ue006", kb.Escape: "\ue00c",
	kb.PageUp: "\ue00e", kb.PageDown: "\ue00f", kb.End: "\ue010", kb.Home: "\ue011",
	kb.ArrowLeft: "\ue012", kb.ArrowUp: "\ue013", kb.ArrowRight: "\ue014", kb.ArrowDown: "\ue015", kb.Delete: "\ue017",
	kb.F1: "\ue031", kb.F2: "\ue032", kb.F4: "\ue034", kb.F6: "\ue036", kb.F8: "\ue038", kb.F9: "\ue039",
}

var modifierCodes = map[kb.Modifier]string{
	kb.ModifierShift: "\ue008", kb.ModifierCtrl: "\ue009", kb.ModifierAlt: "\ue00a", kb.ModifierMeta: "\ue03d",
}

func (f firefox) press(keys string, held kb.Modifier) error {
	var before, typed, after []object
	for modifier, code := range modifierCodes {
		if held&modifier != 0 {
			before, after = append(before, object{"type": "keyDown", "value": code}), append(after, object{"type": "keyUp", "value": code})
		}
	}
	for _, r := range keys {
		key := string(r)
		if code, ok := keyCodes[key]; ok {
			key = code
		}
		typed = append(typed, object{"type": "keyDown", "value": key}, object{"type": "keyUp", "value": key})
	}
	return f.perform(object{"type": "key", "id": "keyboard", "actions": slices.Concat(before, typed, after)})
}

func (f firefox) point(how gesture, x, y float64) error {
	pointer, actions := "mouse", []object{{"type": "pointerMove", "x": int(x), "y": int(y)}}
	if how == tap {
		pointer = "touch"
	}
	if how != move {
		actions = append(actions, object{"type": "pointerDown", "button": 0}, object{"type": "pointerUp", "button": 0})
	}
	return f.perform(object{"type": "pointer", "id": pointer, "parameters": object{"pointerType": pointer}, "actions": actions})
}

func (f firefox) perform(source object) error {
	return f.do("input.performActions", object{"actions": []object{source}})
}

func (f firefox) upload(selector string, paths []string) error {
	input, err := f.value(fmt.Sprintf("document.querySelector(%q)", selector))
	if err != nil {
		return err
	}
	return f.do("input.setFiles", object{"element": object{"sharedId": input.SharedID}, "files": paths})
}

func (f firefox) screenshot() ([]byte, error) {
	picture, err := call[struct{ Data []byte }](f.connection, "browsingContext.captureScreenshot", object{"context": f.context})
	return picture.Data, err
}

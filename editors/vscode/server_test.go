//go:build unix

package vscode

import (
	"crypto/rand"
	"flag"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/chromedp/chromedp/kb"

	"poly/internal/dev/browser"
)

// This file installs the extension in a code-server of its own, and works its window.

var screenshots = flag.String("screenshots", "", "a folder for a picture of the window after each test")

// These settings keep dialogs away, and the text of the editor and the terminal in the DOM.
const settings = `{
	"editor.editContext": false,
	"terminal.integrated.gpuAcceleration": "off",
	"workbench.startupEditor": "none",
	"workbench.colorTheme": "Default Dark Modern",
	"workbench.secondarySideBar.defaultVisibility": "hidden",
	"workbench.enableExperiments": false,
	"chat.disableAIFeatures": true,
	"extensions.autoCheckUpdates": false,
	"git.enabled": false,
	"remote.autoForwardPorts": false,
	"telemetry.telemetryLevel": "off"
}`

func write(t *testing.T, path, text string) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

func run(t *testing.T, command *exec.Cmd) {
	t.Helper()
	if output, err := command.CombinedOutput(); err != nil {
		t.Fatalf("%v: %v\n%s", command, err, output)
	}
}

// start opens a window on a folder that has some files.
func start(t *testing.T, files map[string]string) window {
	if _, err := exec.LookPath("code-server"); err != nil {
		t.Skip("no code-server on PATH; editors/vscode/test-in-code-server installs it")
	}
	if _, err := os.Stat("node_modules"); err != nil || browser.Name() != "chromium" {
		t.Skip("this needs Chromium, and npm ci in editors/vscode")
	}
	browser.Find(t)
	home, password := t.TempDir(), rand.Text()
	folder, archive := filepath.Join(home, "course"), filepath.Join(home, "poly.vsix")
	for name, text := range files {
		write(t, filepath.Join(folder, name), text)
	}
	write(t, filepath.Join(home, "data", "User", "settings.json"), settings)
	// A remote window takes poly.path from the remote machine. Nothing works unless the ~ is expanded.
	write(t, filepath.Join(home, "data", "Machine", "settings.json"), `{"poly.path": "~/bin/poly"}`)
	codeServer := func(args ...string) *exec.Cmd {
		command := exec.Command("code-server", append(args,
			"--user-data-dir", filepath.Join(home, "data"), "--extensions-dir", filepath.Join(home, "extensions"))...)
		command.Env = []string{"PATH=" + os.Getenv("PATH"), "HOME=" + home, "PASSWORD=" + password, "EXTENSIONS_GALLERY={}"}
		return command
	}
	run(t, exec.Command("go", "build", "-pgo=off", "-o", filepath.Join(home, "bin", "poly"), "poly"))
	run(t, exec.Command("npm", "run", "package", "--", "--out", archive))
	run(t, codeServer("--install-extension", archive))
	address := serve(t, codeServer("--bind-addr", "127.0.0.1:0", "--disable-telemetry", "--disable-update-check",
		"--disable-workspace-trust", "--disable-proxy"), filepath.Join(home, "log"))

	tab := browser.Start(t, func(to string) bool { return strings.HasPrefix(to, address) || !strings.HasPrefix(to, "http") })
	tab.Resize(1400, 900)
	tab.Open(address + "login")
	browser.Evaluate[bool](tab, `fetch("login", {method: "POST", body: new URLSearchParams({password: %q}), redirect: "manual"}).then(() => true)`, password)
	tab.Open(address + "?folder=" + url.QueryEscape(folder))
	return window{tab}
}

// serve runs code-server until the test ends, and returns its address.
func serve(t *testing.T, server *exec.Cmd, logPath string) string {
	log, err := os.Create(logPath)
	if err != nil {
		t.Fatal(err)
	}
	defer log.Close()
	server.Stdout, server.Stderr = log, log
	// The command is a script that starts others, so they get a group, to be ended together.
	server.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	if err := server.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		syscall.Kill(-server.Process.Pid, syscall.SIGKILL)
		server.Wait()
	})
	listening := regexp.MustCompile(`listening on (http://127\.0\.0\.1:\d+/)`)
	var said []byte
	for start := time.Now(); time.Since(start) < browser.Patience; time.Sleep(100 * time.Millisecond) {
		said, _ = os.ReadFile(logPath)
		if found := listening.FindSubmatch(said); found != nil {
			return string(found[1])
		}
	}
	t.Fatalf("code-server did not start:\n%s", said)
	return ""
}

type window struct{ browser.Tab }

// part runs a subtest. Each starts where the last ended, so a failure ends the test.
func (w window) part(t *testing.T, name string, test func(window)) {
	passed := t.Run(name, func(t *testing.T) {
		w := window{w.In(t)}
		if *screenshots != "" {
			defer w.Screenshot(filepath.Join(*screenshots, name+".png"))
		}
		test(w)
	})
	if !passed {
		t.FailNow()
	}
}

// await waits until the elements that match a selector show some text.
func (w window) await(selector, text string) {
	w.T.Helper()
	var seen string
	for start := time.Now(); time.Since(start) < browser.Patience; time.Sleep(100 * time.Millisecond) {
		if seen = strings.ReplaceAll(w.See(selector), "\u00a0", " "); strings.Contains(seen, text) {
			return
		}
	}
	w.T.Fatalf("%s never shows %q; it shows %q", selector, text, seen)
}

// pick types into the box of Ctrl-P, and takes the first entry once that shows some text.
func (w window) pick(typed, entry string) {
	w.T.Helper()
	w.Press("p", kb.ModifierCtrl)
	w.Focus(".quick-input-box input")
	w.Press(typed)
	w.await(".quick-input-list .focused", entry)
	w.Press(kb.Enter)
}

func (w window) command(title string) { w.T.Helper(); w.pick(">"+title, title) }

// edit puts the cursor at a place in a file.
func (w window) edit(name string, line, column int) {
	w.T.Helper()
	w.Click(fmt.Sprintf(".explorer-folders-view [aria-label^=%q]", name))
	w.await(".editor-group-container.active .tab.active", name)
	w.pick(fmt.Sprintf(":%d:%d", line, column), fmt.Sprint("line ", line))
	w.await(".statusbar", fmt.Sprintf("Ln %d, Col %d", line, column))
}

// act chooses a code action at the cursor.
func (w window) act(title string) {
	w.T.Helper()
	// VS Code drops its request for actions if diagnostics arrive meanwhile, so we may have to ask again.
	for start := time.Now(); w.See(".action-widget") == "" && time.Since(start) < browser.Patience; time.Sleep(time.Second) {
		w.Press(".", kb.ModifierCtrl)
	}
	w.await(".action-widget", title)
	for range 20 {
		if strings.Contains(w.See(".action-widget .focused"), title) {
			w.Press(kb.Enter)
			return
		}
		w.Press(kb.ArrowDown)
	}
	w.T.Fatalf("cannot reach %q in %q", title, w.See(".action-widget"))
}

// page waits for the webview that shows some text.
func (w window) page(text string) window {
	w.T.Helper()
	return window{w.Frame(fmt.Sprintf(`document.getElementById("position")?.textContent && document.body.innerText.includes(%q)`, text))}
}

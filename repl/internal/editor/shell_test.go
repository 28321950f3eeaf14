//go:build unix

package editor

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"strings"
	"syscall"
	"testing"
)

const (
	shellVariable   = "EDITOR_TEST_SHELL"
	historyVariable = "EDITOR_TEST_HISTORY"
)

// TestMain turns the test binary into a small shell when a test asks for one.
func TestMain(m *testing.M) {
	if os.Getenv(shellVariable) == "" {
		os.Exit(m.Run())
	}
	if err := runShell(); err != nil {
		fmt.Println("failed:", err)
		os.Exit(1)
	}
}

// runShell quotes each input. After the input "read" it reads a line as a
// program would, and after "wait" it is busy until a signal comes.
func runShell() error {
	signal.Ignore(syscall.SIGHUP)
	editor, err := Open(Config{
		In:          os.Stdin,
		Out:         os.Stdout,
		HistoryPath: os.Getenv(historyVariable),
		Warn:        func(message string) { fmt.Println("warning:", message) },
		Incomplete:  func(text string) bool { return strings.HasSuffix(strings.TrimSpace(text), "=") },
		EndsBlock: func(text string) bool {
			return strings.HasSuffix(strings.TrimRight(text, " "), "\n") || strings.HasSuffix(strings.TrimSpace(text), ";;")
		},
		Complete: completeWord,
		Paint:    paintLet,
	})
	if err != nil {
		return err
	}
	for {
		text, err := editor.ReadInput("\x1b[1mP>\x1b[0m ", ".. ")
		if err != nil {
			fmt.Println("end:", err)
			// Restoring a terminal that has hung up fails, which is no fault.
			_ = editor.Close()
			return nil
		}
		ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGUSR1)
		switch text {
		case "read":
			fmt.Print("name? ")
			line, err := editor.ReadLine(ctx)
			fmt.Printf("line %q %v\n", line, err)
		case "wait":
			fmt.Println("busy")
			<-ctx.Done()
			fmt.Println("\nwoken")
		default:
			fmt.Printf("got %q\n", text)
		}
		stop()
	}
}

func completeWord(before string) (start int, candidates []string) {
	start = strings.LastIndexByte(before, ' ') + 1
	long := "w" + strings.Repeat("x", 100)
	for _, word := range []string{"print", "map_left", "map_right", "日本語", "日本酒", long + "1", long + "2"} {
		if strings.HasPrefix(word, before[start:]) {
			candidates = append(candidates, word)
		}
	}
	return start, candidates
}

func paintLet(text string) string { return strings.ReplaceAll(text, "let", "\x1b[31mlet\x1b[0m") }

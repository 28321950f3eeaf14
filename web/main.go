// Web makes the playground: poly in a browser, as a static site.
//
//	go run ./web OUT       writes the site into the folder OUT
//	go run ./web -serve    shows it on loopback
//
// The site is the page in page/, bundled by esbuild, and the session in wasm/,
// compiled to WebAssembly. So making it needs npm as well as Go.
package main

import (
	"context"
	"flag"
	"fmt"
	"net"
	"net/http"
	"os"
	"os/signal"
	"strconv"
	"syscall"
	"time"
)

const usage = `Usage:
  go run ./web OUT                  write the site into the folder OUT
  go run ./web -serve [-port N]     show it on this computer only
  go run ./web -serve OUT           do both
`

const usualPort = 8080

func main() {
	serving := flag.Bool("serve", false, "")
	port := flag.Int("port", usualPort, "")
	flag.Usage = func() { fmt.Fprint(os.Stderr, usage) }
	if flag.Parse(); flag.NArg() > 1 || flag.Arg(0) == "" && !*serving {
		flag.Usage()
		os.Exit(2)
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := run(ctx, flag.Arg(0), *serving, *port)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "error:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, out string, serving bool, port int) error {
	if out == "" {
		temporary, err := os.MkdirTemp("", "poly-site-")
		if err != nil {
			return err
		}
		defer os.RemoveAll(temporary)
		out = temporary
	}
	fmt.Fprintln(os.Stderr, "Building the site; the first time, this takes a minute or so.")
	if err := build(ctx, out); err != nil {
		return err
	}
	if serving {
		return serve(ctx, out, port)
	}
	fmt.Printf("Wrote the site to %s. Copy that folder to any web host.\n", out)
	return nil
}

// serve shows a folder until ctx ends. A browser keeps the user's files by
// address, so the port is the same each time unless it is taken.
func serve(ctx context.Context, folder string, port int) error {
	listener, err := net.Listen("tcp", "127.0.0.1:"+strconv.Itoa(port))
	if err != nil && port == usualPort {
		listener, err = net.Listen("tcp", "127.0.0.1:0")
	}
	if err != nil {
		return err
	}
	fmt.Printf("The playground is at http://%s/ until Ctrl-C.\n", listener.Addr())
	server := &http.Server{Handler: http.FileServer(http.Dir(folder)), ReadHeaderTimeout: time.Minute}
	context.AfterFunc(ctx, func() { server.Close() })
	if err := server.Serve(listener); ctx.Err() == nil {
		return err
	}
	return nil
}

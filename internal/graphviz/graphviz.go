// Package graphviz lays out graphs with Graphviz's dot, compiled to WebAssembly.
// It is the only package that imports goccy/go-graphviz.
package graphviz

import (
	"bytes"
	"context"
	"errors"
	"fmt"

	"github.com/goccy/go-graphviz/cgraph"
	"github.com/goccy/go-graphviz/gvc"

	"github.com/poimkit/poimkit/internal/graphviz/startup"
)

func init() { startup.Restore() }

// turn admits one caller at a time to the process's only WebAssembly instance.
// It carries the Graphviz context, which is nil before the first layout.
var turn = func() chan *gvc.Context {
	c := make(chan *gvc.Context, 1)
	c <- nil
	return c
}()

// An Engine lays out in place of Dot: in a child process, say.
type Engine func(ctx context.Context, source string) (*Layout, error)

type engineKey struct{}

// WithEngine returns a context under which Dot hands its work to e.
func WithEngine(ctx context.Context, e Engine) context.Context {
	return context.WithValue(ctx, engineKey{}, e)
}

// Dot lays out the graph written in source. It is safe for concurrent use.
//
// Graphviz cannot be interrupted: when ctx ends Dot returns at once, but the
// layout runs on and later calls wait for it. Every call also leaks a little
// memory, so a server calls Dot in a child process.
func Dot(ctx context.Context, source string) (*Layout, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if e, ok := ctx.Value(engineKey{}).(Engine); ok {
		return e(ctx, source)
	}
	var engine *gvc.Context
	select {
	case engine = <-turn:
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	var out bytes.Buffer
	done := make(chan error, 1)
	go func() {
		defer func() { turn <- engine }()
		done <- run(&engine, source, &out)
	}()
	select {
	case err := <-done:
		if err != nil {
			return nil, fmt.Errorf("graphviz: %w", err)
		}
		return decode(out.Bytes())
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

func run(engine **gvc.Context, source string, out *bytes.Buffer) (err error) {
	// A cancelled context would break the instance for the rest of the process.
	ctx := context.Background()
	if cgraph.Directed == nil { // see package ondemand
		if err := startup.Resume(); err != nil {
			return err
		}
	}
	if *engine == nil {
		if *engine, err = gvc.New(ctx); err != nil {
			return err
		}
	}
	g, err := cgraph.ParseBytes([]byte(source))
	if err != nil {
		return err
	}
	if g == nil {
		return errors.New("no graph in the source")
	}
	defer func() { err = errors.Join(err, g.Close()) }()
	if err := (*engine).Layout(ctx, g, "dot"); err != nil {
		return err
	}
	return errors.Join((*engine).RenderData(ctx, g, "json0", out), (*engine).FreeLayout(ctx, g))
}

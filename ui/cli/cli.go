// Package cli is perron's command line: the printing commands, and the start of the explorer.
//
// A file whose name starts with cmd_ is a command, or a part that only that command uses: cmd_root.go lists them all.
// The other files serve the commands:
//
//	cli         one run of the program: its errors, exit codes and output
//	flags       the flags of a search, and their completion
//	config      the config file as defaults of flags, and saving to it
//	session     loading the timetable, and asking it a question
//	collection  what the commands feeds and streets share
//	json        the JSON that several commands print
//	print       tables and the progress bar
package cli

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"perron/data"
	"perron/data/store"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/drawing/theme"
	"perron/ui/internal/tty"
)

// The exit codes.
const (
	exitAnswered    = 0
	exitNothing     = 1
	exitUsage       = 2
	exitFeed        = 3
	exitInterrupted = 130
)

// exit is an error that ends a command with an exit code, and prints nothing: the command has said all already.
type exit int

func (e exit) Error() string { return fmt.Sprintf("exit code %d", int(e)) }

// app is one run of the program.
type app struct {
	in       io.Reader
	out, err io.Writer
	now      func() time.Time

	// The flags that every command has.
	feeds    []string
	streets  []string
	language string
	encoding string
	json     bool
	look     backgroundFlag
	noConfig bool

	defaults defaults

	// quotesNames is set while completing for one of perron's own scripts.
	quotesNames bool
}

// Main runs the command in os.Args, and returns its exit code.
func Main() int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGQUIT)
	defer stop()
	context.AfterFunc(ctx, stop) // a second ctrl+c does not wait for the tidying up
	a := &app{in: os.Stdin, out: os.Stdout, err: os.Stderr, now: time.Now}
	return a.run(ctx, os.Args[1:])
}

// southernPoint matches a point such as -33.9,18.4, which would be taken for a flag.
var southernPoint = regexp.MustCompile(`^-[0-9.]+ *, *-?[0-9.]+$`)

func (a *app) run(ctx context.Context, args []string) int {
	args = append([]string{}, args...)
	for i, arg := range args {
		if southernPoint.MatchString(arg) {
			args[i] = " " + arg
		}
	}
	root := a.root()
	root.SetArgs(args)
	err := data.Guard(func() error { return root.ExecuteContext(ctx) })
	if err != nil && ctx.Err() != nil || errors.Is(err, context.Canceled) {
		return exitInterrupted
	}
	return a.fail(err)
}

// fail prints an error, and returns its exit code.
func (a *app) fail(err error) int {
	var (
		code   exit
		badEnd *data.EndError
	)
	switch {
	case err == nil:
		return exitAnswered
	case errors.As(err, &code):
		return int(code)
	case errors.As(err, &badEnd):
		a.say(err.Error())
		a.printTo(a.err, advice(a.theme(a.err), badEnd)...)
	case errors.Is(err, data.ErrStreets) && len(a.streets) == 0:
		a.say(err.Error() + "\nTo go on without the added maps, give --streets none.")
	default:
		a.say(err.Error())
	}
	if slices.ContainsFunc(notUsageErrors, func(kind error) bool { return errors.Is(err, kind) }) {
		return exitFeed
	}
	return exitUsage
}

var errOutput = errors.New("cannot write the result")

// notUsageErrors are the errors that are no fault of usage, and so end with exitFeed.
var notUsageErrors = []error{data.ErrFeed, data.ErrStreets, data.ErrFault, store.ErrUnreadable, store.ErrUnwritable, errOutput}

// output is standard output. It wraps its errors in errOutput.
type output struct{ io.Writer }

func (o output) Write(b []byte) (int, error) {
	n, err := o.Writer.Write(b)
	if err != nil {
		err = fmt.Errorf("%w: %w", errOutput, err)
	}
	return n, err
}

// usable returns the items of a stored list. A flaw in the list is a warning, or an error if no item could be read.
func usable[V any](a *app, list func() ([]V, error)) ([]V, error) {
	items, err := list()
	if err != nil && len(items) > 0 {
		a.say(err.Error())
		return items, nil
	}
	return items, err
}

// advice tells what to do about an end that is unknown or ambiguous.
func advice(t *theme.Theme, err *data.EndError) []screen.Line {
	heading := "Did you mean one of these?"
	if err.Ambiguous {
		heading = "Paste one of these references in its place:"
	} else if len(err.Choices) == 0 {
		return []screen.Line{{screen.Plain("Look stops up with: perron stops TEXT")}}
	}
	return append([]screen.Line{{screen.Plain(heading)}}, indent(placeTable(t, err.Choices))...)
}

// theme returns the theme for an output: with colour only on a terminal.
func (a *app) theme(w io.Writer) *theme.Theme { return tty.PrintTheme(w, theme.Background(a.look)) }

// say prints messages on standard error.
func (a *app) say(messages ...string) {
	for _, message := range messages {
		for i, line := range strings.Split(strings.TrimSpace(message), "\n") {
			if i == 0 {
				line = "perron: " + line
			}
			if message != "" {
				a.printTo(a.err, screen.Line{screen.Plain(strings.ReplaceAll(line, "\t", "  "))})
			}
		}
	}
}

func (a *app) printTo(w io.Writer, lines ...screen.Line) {
	_, _ = io.WriteString(w, a.theme(w).Painter.Lines(lines...)) // nobody is left to tell
}

// print prints a result.
func (a *app) print(lines ...screen.Line) error {
	_, err := io.WriteString(output{a.out}, a.theme(a.out).Painter.Lines(lines...))
	return err
}

// printJSON prints a result as one line of JSON.
func printJSON[V any](a *app, result V) error {
	encoder := json.NewEncoder(output{a.out})
	encoder.SetEscapeHTML(false)
	return encoder.Encode(result)
}

// nothingIf returns the error of printing a result or, if there is no error and the result is empty, exitNothing.
func nothingIf(empty bool, err error) error {
	if empty && err == nil {
		return exit(exitNothing)
	}
	return err
}

// takes checks the number of a command's arguments. If most is -1, there is no upper bound.
func takes(least, most int, what string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) < least || most >= 0 && len(args) > most {
			return fmt.Errorf("%s takes %s (see %s --help)", cmd.Name(), what, cmd.CommandPath())
		}
		return nil
	}
}

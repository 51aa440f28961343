package cli

import (
	"context"
	"errors"
	"slices"
	"strings"

	"perron/data/store"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/wording/notice"
)

// taskList adds, updates or removes several feeds or maps. If one task fails, the other tasks still run.
type taskList struct {
	*app
	ctx    context.Context
	kind   collection
	store  *store.Feeds
	bar    *progressBar
	result []addedFeedJSON
	code   exit
}

func (a *app) newTaskList(ctx context.Context, c collection) *taskList {
	tasks := &taskList{app: a, ctx: ctx, kind: c, store: c.store(), bar: a.progressBar(), result: []addedFeedJSON{}}
	tasks.store.Progress = tasks.bar.show
	tasks.store.Waiting = func() {
		tasks.bar.clear()
		a.say("waiting for another perron to finish with the list of " + c.noun + "s (ctrl+c gives up)")
	}
	return tasks
}

// ownEncoding returns the value of --encoding, if the collection keeps an encoding with each copy.
func (tasks *taskList) ownEncoding() string {
	if !tasks.kind.hasEncoding {
		return ""
	}
	return tasks.encoding
}

// do runs one feed's task, and reports its outcome.
func (tasks *taskList) do(f store.Feed, task func() (kept store.Feed, outcome string, err error)) {
	if tasks.ctx.Err() != nil {
		return
	}
	kept, outcome, err := task()
	tasks.bar.clear()
	entry := addedFeed(tasks.store, kept)
	switch {
	case err == nil:
		line := screen.Line{screen.Plain(kept.Name + ": " + outcome)}
		if entry.Outcome = outcome; kept.Bytes > 0 {
			line = append(line, tasks.theme(tasks.out).Muted.Of(" ("+tasks.kind.facts(kept)+"). "+kept.Credit))
		}
		if !tasks.json {
			tasks.printTo(tasks.out, line)
		}
	case tasks.ctx.Err() == nil:
		f.Name = store.Feed{Source: f.Name}.Origin() // a URL may have been given for a name
		entry = addedFeedJSON{Name: f.Name, Source: f.Origin(), Outcome: "failed", Error: err.Error()}
		if tasks.code = max(tasks.code, exitUsage); !errors.Is(err, store.ErrName) {
			tasks.code = exitFeed
		}
		tasks.say(strings.TrimPrefix(f.Name+": ", ": ") + err.Error())
	}
	tasks.result = append(tasks.result, entry)
}

func (tasks *taskList) finish() error {
	if err := tasks.ctx.Err(); err != nil {
		return err
	}
	if slices.ContainsFunc(tasks.result, func(f addedFeedJSON) bool { return f.Outcome == "added" || f.Outcome == "updated" }) {
		tasks.compile()
	}
	if tasks.json {
		if err := printJSON(tasks.app, addedJSON{tasks.kind.command: tasks.result}); err != nil {
			return err
		}
	}
	return tasks.code
}

// compile loads the timetable into the cache, which spares the next command the wait. It says how well the maps and
// the feeds go together. If the loading fails, the next command will name the fault.
func (tasks *taskList) compile() {
	if tasks.kind.hasEncoding {
		tasks.encoding = "" // each feed has its own encoding by now
	}
	t, err := tasks.load(tasks.ctx)
	if err != nil {
		return
	}
	defer t.Close()
	m := t.StreetMap()
	if m.Joined > 0 && !t.IsDemo() && !tasks.json {
		tasks.printTo(tasks.out, screen.Line{screen.Plain(notice.Joined(t))})
	}
	if t.IsDemo() {
		tasks.say(addedFeeds.none())
	} else {
		tasks.say(notice.IdleMaps(m))
	}
}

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

// keptBatch does something to several feeds or maps, of which one's failure does not stop the others.
type keptBatch struct {
	*app
	ctx    context.Context
	kind   kept
	store  *store.Feeds
	bar    *progressBar
	result []addedFeedJSON
	code   exit
}

func (a *app) newBatch(ctx context.Context, k kept) *keptBatch {
	b := &keptBatch{app: a, ctx: ctx, kind: k, store: k.store(), bar: a.progressBar(), result: []addedFeedJSON{}}
	b.store.Progress = b.bar.show
	b.store.Waiting = func() {
		b.bar.clear()
		a.say("waiting for another perron to finish with the list of " + k.noun + "s (ctrl+c gives up)")
	}
	return b
}

// ownEncoding returns that of --encoding, where it is to be kept.
func (b *keptBatch) ownEncoding() string {
	if !b.kind.hasEncoding {
		return ""
	}
	return b.encoding
}

// do runs one feed's task, and reports its outcome.
func (b *keptBatch) do(f store.Feed, task func() (kept store.Feed, outcome string, err error)) {
	if b.ctx.Err() != nil {
		return
	}
	kept, outcome, err := task()
	b.bar.clear()
	entry := addedFeed(b.store, kept)
	switch {
	case err == nil:
		line := screen.Line{screen.Plain(kept.Name + ": " + outcome)}
		if entry.Outcome = outcome; kept.Bytes > 0 {
			line = append(line, b.theme(b.out).Muted.Of(" ("+b.kind.facts(kept)+"). "+kept.Credit))
		}
		if !b.json {
			b.printTo(b.out, line)
		}
	case b.ctx.Err() == nil:
		f.Name = store.Feed{Source: f.Name}.Origin() // a URL may have been given for a name
		entry = addedFeedJSON{Name: f.Name, Source: f.Origin(), Outcome: "failed", Error: err.Error()}
		if b.code = max(b.code, exitUsage); !errors.Is(err, store.ErrName) {
			b.code = exitFeed
		}
		b.say(strings.TrimPrefix(f.Name+": ", ": ") + err.Error())
	}
	b.result = append(b.result, entry)
}

func (b *keptBatch) finish() error {
	if err := b.ctx.Err(); err != nil {
		return err
	}
	if slices.ContainsFunc(b.result, func(f addedFeedJSON) bool { return f.Outcome == "added" || f.Outcome == "updated" }) {
		b.compile()
	}
	if b.json {
		if err := printJSON(b.app, addedJSON{b.kind.command: b.result}); err != nil {
			return err
		}
	}
	return b.code
}

// compile spares the next command the wait, and says how well the maps and the feeds go together. Any fault
// is left for that command to name.
func (b *keptBatch) compile() {
	if b.kind.hasEncoding {
		b.encoding = "" // each feed has its own by now
	}
	t, err := b.load(b.ctx)
	if err != nil {
		return
	}
	defer t.Close()
	m := t.StreetMap()
	if m.Joined > 0 && !t.IsDemo() && !b.json {
		b.printTo(b.out, screen.Line{screen.Plain(notice.Joined(t))})
	}
	if t.IsDemo() {
		b.say(keptFeeds.none())
	} else {
		b.say(notice.IdleMaps(m))
	}
}

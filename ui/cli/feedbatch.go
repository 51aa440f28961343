package cli

import (
	"context"
	"errors"
	"slices"
	"strings"

	"perron/data/store"
	"perron/ui/internal/drawing/screen"
)

// feedBatch does something to several feeds, of which one's failure does not stop the others.
type feedBatch struct {
	*app
	ctx    context.Context
	store  *store.Feeds
	bar    *progressBar
	result addedJSON
	code   exit
}

func (a *app) newFeedBatch(ctx context.Context) *feedBatch {
	b := &feedBatch{app: a, ctx: ctx, store: store.OpenFeeds(dataDir()), bar: a.progressBar(), result: addedJSON{[]addedFeedJSON{}}}
	b.store.Progress = b.bar.show
	b.store.Waiting = func() {
		b.bar.clear()
		a.say("waiting for another perron to finish with the list of feeds (ctrl+c gives up)")
	}
	return b
}

// do runs one feed's task, and reports its outcome.
func (b *feedBatch) do(f store.Feed, task func() (kept store.Feed, outcome string, err error)) {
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
			line = append(line, b.theme(b.out).Muted.Of(" ("+feedFacts(kept)+"). "+kept.Credit))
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
	b.result.Feeds = append(b.result.Feeds, entry)
}

func (b *feedBatch) finish() error {
	if err := b.ctx.Err(); err != nil {
		return err
	}
	b.encoding = "" // each feed has its own by now
	// Compiling the feeds together now spares the next command the wait. It would name any fault too.
	if slices.ContainsFunc(b.result.Feeds, func(f addedFeedJSON) bool { return f.Outcome == "added" || f.Outcome == "updated" }) {
		if t, err := b.load(b.ctx); err == nil {
			defer t.Close()
		}
	}
	if b.json {
		if err := printJSON(b.app, b.result); err != nil {
			return err
		}
	}
	return b.code
}

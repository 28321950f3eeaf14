package session

import (
	"context"
	"fmt"

	"poly/infer"
	"poly/internal/base/text/style"
)

// maxFound is how many names :search lists without --all.
const maxFound = 12

// searchCommand is `:search TYPE`.
func (s *Session) searchCommand(ctx context.Context, r *request) error {
	written, err := s.parser.ParseType(ctx, r.File, int(r.Start))
	if err != nil {
		return err
	}
	found, narrower, err := infer.Search(ctx, s.env, written, s.Inference())
	switch {
	case err != nil:
		return err
	case len(found) == 0:
		s.say(style.Faint, "No name fits this type. A _ in it stands for any type.")
	case narrower:
		s.say(style.Faint, "No name is that general. These fit a special case:")
	}
	for i, e := range found {
		if i == maxFound && !r.has("all") {
			s.say(style.Faint, fmt.Sprintf("… and %d more, which `:search --all` lists", len(found)-i))
			break
		}
		s.show(Result{Name: e.Name, Type: s.printer().Principal(e.Binding.Scheme.Type)})
	}
	return nil
}

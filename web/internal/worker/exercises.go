package worker

import "context"

// This file is the requests of the exercises. The page holds the term, so that
// nothing is lost if the worker has to be replaced.

func (w *Worker) pose(ctx context.Context, g arguments) (term string, err error) {
	return w.shell().Pose(ctx, g.Level)
}

func (w *Worker) judge(ctx context.Context, g arguments) (verdict, error) {
	s := w.shell()
	w.console.start(0)
	s.Command(ctx, "quiz", nil, s.File("<quiz>", g.Term))
	judged, err := s.Answer(ctx, g.Text)
	return verdict{string(judged.Grade), judged.Reason}, err
}

func (w *Worker) solve(ctx context.Context, g arguments) (page string, err error) {
	return w.shell().Page(ctx, g.Term)
}

package explain

import (
	"errors"
	"io"

	"poly/internal/trace"
)

// Page writes a web page that steps through an inference. It ends with the
// lowered MIL or, if inference failed, with the error; the other is "".
func Page(w io.Writer, t *trace.Trace, mil, problem string) error {
	return errors.New("the page is not written yet")
}

package textin

import (
	"bytes"

	"github.com/cutsql/cutsql/storage/internal/feed"
)

// nextPosition returns the tokens of the next line, without a closing semicolon.
func nextPosition(text *lines) ([][]byte, bool) {
	tokens, ok := text.tokens(nil, '~')
	return splitTokens(nil, bytes.TrimSuffix(bytes.Join(tokens, []byte(" ")), []byte(";"))), ok
}

// isNodePositions knows a TNTP node file without a header: a node and two coordinates on each line.
func isNodePositions(sample *lines) bool {
	tokens, _ := nextPosition(sample)
	return len(tokens) == 3 && isDigits(tokens[0]) && isNumber(string(tokens[1])) && isNumber(string(tokens[2]))
}

func readNodePositions(text *lines, request *feed.Request) error {
	f, err := request.Open([]string{"node", "x", "y"})
	if err != nil {
		return err
	}
	request.Note("took the three columns for the node, x and y; give the file a header if one is a weight")
	for tokens, ok := nextPosition(text); ok; tokens, ok = nextPosition(text) {
		if len(tokens) != 3 {
			return text.errorf("expected a node and two coordinates; the file is truncated or damaged")
		}
		if err := f.Row(text.ctx, text.number, numberOrText(tokens[0]), numberOrText(tokens[1]), numberOrText(tokens[2])); err != nil {
			return err
		}
	}
	if text.err != nil {
		return text.err
	}
	return f.Flush(text.ctx)
}

package lang

// The limits that hold unless others are given.
const (
	DefaultMaxDepth = 1000
	DefaultMaxToken = 64 << 20
)

// Limits bound what a parser accepts. A zero field stands for its default.
type Limits struct {
	MaxDepth int // of nested brackets, elements or expressions: --max-depth
	MaxToken int // in bytes, of one IRI, name or string: --max-token
}

// OrDefault returns l with the defaults in place of its zero fields.
func (l Limits) OrDefault() Limits {
	if l.MaxDepth <= 0 {
		l.MaxDepth = DefaultMaxDepth
	}
	if l.MaxToken <= 0 {
		l.MaxToken = DefaultMaxToken
	}
	return l
}

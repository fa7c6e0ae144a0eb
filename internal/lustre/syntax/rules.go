package syntax

// Rules are the ways in which the dialects give one text different meanings.
// All are false in JKind's. Package elaborate applies those that need a rewrite.
type Rules struct {
	// CalleesAssert makes the assertions of a called node bind.
	CalleesAssert bool
	// SeparateCalls gives each call an instance of its own, even if another has the same text.
	SeparateCalls bool
	// SeparatePre gives each pre, even of a constant, an arbitrary first value of its own.
	SeparatePre bool
	// OptionalDefaults lets a clocked call go without defaults.
	OptionalDefaults bool
	// ListsFlatten spreads a list in a list, or among arguments.
	ListsFlatten bool
	// IntegerSlash reads / on integers as div.
	IntegerSlash bool
	// NegativeDivisors allows them as constants in div and mod.
	NegativeDivisors bool
	// IdleCasts allows a cast to the type that its operand has.
	IdleCasts bool
	// UpdatesWiden lets an array of a subrange, such as 0^3, be updated with any integer.
	UpdatesWiden bool
}

func rulesOf(dialect Dialect) Rules {
	if dialect == JKind {
		return Rules{}
	}
	return Rules{
		CalleesAssert:    true,
		SeparateCalls:    true,
		SeparatePre:      true,
		OptionalDefaults: true,
		ListsFlatten:     true,
		IntegerSlash:     true,
		NegativeDivisors: true,
		IdleCasts:        true,
		UpdatesWiden:     true,
	}
}

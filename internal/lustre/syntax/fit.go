package syntax

// Fits reports whether e needs no parentheses in the place of one of parent's operands.
func Fits(e, parent, operand Expr) bool {
	level := levelPostfix
	switch parent := parent.(type) {
	case *Binary:
		left, right := parent.Op.operandLevels()
		level = right
		if operand == parent.X {
			level = left
		}
	case *If, *Call, *Tuple, *Array, *Record:
		level = levelIf
	}
	return levelOf(e) >= level
}

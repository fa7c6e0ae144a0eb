package csvtrace

// Spreadsheets write numbers by the user's locale: 1234.5 may be 1234,5 or
// 1.234,5 or 1,234.5 or 1 234,5. Most cells show which mark is the decimal one.
// One like 1,234 does not. It is a decimal if the rest of the table agrees, and
// is never taken for thousands: in an edited table, that could be 1000 times off.

import (
	"slices"
	"strings"
)

// numeral is a cell of digits and marks.
type numeral struct{ sign, digits, exponent string }

// groupMarks part thousands in some locale, and are a decimal mark in none.
const groupMarks = " \u00A0\u202F\u2009'’"

func parseNumeral(cell string) (n numeral, ok bool) {
	for _, sign := range []string{"-", "+", "−"} {
		if rest, found := strings.CutPrefix(cell, sign); found && n.sign == "" {
			n.sign, cell = strings.Replace(sign, "−", "-", 1), rest
		}
	}
	if i := strings.IndexAny(cell, "eE"); i >= 0 {
		cell, n.exponent = cell[:i], cell[i:]
	}
	n.digits = cell
	return n, cell != "" && strings.Trim(cell, "0123456789.,"+groupMarks) == ""
}

// spell writes the numeral as in Lustre, or is empty if it makes no sense with that decimal mark.
func (n numeral) spell(decimalMark string) string {
	whole, fraction, hasFraction := strings.Cut(n.digits, decimalMark)
	if i := strings.IndexFunc(whole, func(r rune) bool { return r < '0' || r > '9' }); i >= 0 {
		groups := strings.Split(whole, string([]rune(whole[i:])[0]))
		if i == 0 || i > 3 || whole[0] == '0' || n.exponent != "" ||
			slices.ContainsFunc(groups[1:], func(g string) bool { return len(g) != 3 }) {
			return ""
		}
		whole = strings.Join(groups, "")
	}
	if strings.Trim(whole+fraction, "0123456789") != "" || whole+fraction == "" {
		return ""
	}
	if hasFraction {
		whole += "." + fraction
	}
	return n.sign + whole + n.exponent
}

// readings gives a cell's number with a decimal point and with a decimal comma. One that makes no sense is empty.
func readings(cell string) (byPoint, byComma string) {
	if n, isNumeral := parseNumeral(cell); isNumeral {
		return n.spell("."), n.spell(",")
	}
	return "", ""
}

// decimalMarks says which are shown by cells that have only one reading.
func (t *Table) decimalMarks() (point, comma bool) {
	for _, row := range t.Rows {
		for _, cell := range row.Cells {
			if strings.ContainsAny(cell, ".,") {
				byPoint, byComma := readings(cell)
				point, comma = point || byPoint != "" && byComma == "", comma || byComma != "" && byPoint == ""
			}
		}
	}
	return point, comma
}

// respellNumbers rewrites each number as in Lustre, and refuses one that could be either of two.
func (t *Table) respellNumbers() error {
	point, comma := t.decimalMarks()
	// Semicolons are a sign of decimal commas. A workbook stores every number with a point.
	pointIsDecimal := t.Separator == 0 || !comma && (point || t.Separator != ';')
	for _, row := range t.Rows {
		for column, cell := range row.Cells {
			switch byPoint, byComma := readings(cell); {
			case byPoint == "" && byComma == "":
			case byPoint == "":
				row.Cells[column] = byComma
			case byComma == "" || byPoint == byComma, pointIsDecimal && strings.Contains(cell, "."):
				row.Cells[column] = byPoint
			case comma && !point && strings.Contains(cell, ","):
				row.Cells[column] = byComma
			default:
				decimal := strings.Replace(cell, ",", ".", 1)
				whole := strings.NewReplacer(".", "", ",", "").Replace(cell)
				return t.Errorf(row, column,
					"%q is ambiguous, since its mark may be a decimal one or part thousands; write %s0 or %s",
					cell, decimal, whole)
			}
		}
	}
	return nil
}

package smtlib

import (
	"bufio"
	"math/big"
	"strings"
	"unicode"

	"github.com/lustrace/lustrace/internal/ts/num"
)

// sexpr is a token, or a list if the token is empty.
type sexpr struct {
	token string
	items []sexpr
}

func (e sexpr) String() string {
	if e.token != "" {
		return e.token
	}
	items := make([]string, len(e.items))
	for i, item := range e.items {
		items[i] = item.String()
	}
	return "(" + strings.Join(items, " ") + ")"
}

// readSexpr reads one expression. A stray ")" comes back as a token.
func readSexpr(in *bufio.Reader) (sexpr, error) {
	token, err := readToken(in)
	if token != "(" {
		return sexpr{token: token}, err
	}
	var list sexpr
	for {
		item, err := readSexpr(in)
		if err != nil || item.token == ")" {
			return list, err
		}
		list.items = append(list.items, item)
	}
}

func readToken(in *bufio.Reader) (string, error) {
	var token []byte
	for {
		c, err := in.ReadByte()
		isSpace, isBracket := unicode.IsSpace(rune(c)), c == '(' || c == ')'
		switch {
		case err != nil:
			return "", err
		case len(token) > 0 && (isSpace || isBracket):
			return string(token), in.UnreadByte()
		case isBracket:
			return string(c), nil
		case c == '"' || c == '|':
			rest, err := in.ReadString(c)
			return string(token) + string(c) + rest, err
		case !isSpace:
			token = append(token, c)
		}
	}
}

// value reads a Boolean or a rational. An irrational number is neither.
func (e sexpr) value() (value num.Rat, ok bool) {
	switch {
	case e.token == "true" || e.token == "false":
		return num.Bool(e.token == "true"), true
	case e.token != "":
		r, ok := new(big.Rat).SetString(e.token)
		if !ok {
			return num.Rat{}, false
		}
		return num.FromBig(r), true
	case len(e.items) == 2 && e.items[0].token == "-":
		value, ok = e.items[1].value()
		return value.Neg(), ok
	case len(e.items) == 3 && e.items[0].token == "/":
		value, ok = e.items[1].value()
		if divisor, _ := e.items[2].value(); ok && !divisor.IsZero() {
			return value.Quo(divisor), true
		}
	}
	return num.Rat{}, false
}

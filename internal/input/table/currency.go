package table

import (
	"bytes"
	"cmp"
	"unicode"
	"unicode/utf8"
)

// currencyCodes may stand before or after a number, as may any currency sign.
var currencyCodes = []string{"USD", "EUR", "GBP", "CHF", "JPY", "US$", "R$"}

// usualSign gives one spelling for each currency.
var usualSign = map[string]string{"USD": "$", "US$": "$", "＄": "$", "EUR": "€", "GBP": "£", "￡": "£", "JPY": "¥", "￥": "¥"}

// currencyOf gives the currency of an amount, or "".
func currencyOf(cell []byte) string {
	for _, code := range currencyCodes {
		if bytes.Contains(cell, []byte(code)) {
			return cmp.Or(usualSign[code], code)
		}
	}
	at := bytes.IndexFunc(cell, func(c rune) bool { return unicode.Is(unicode.Sc, c) })
	if at < 0 {
		return ""
	}
	sign, _ := utf8.DecodeRune(cell[at:])
	return cmp.Or(usualSign[string(sign)], string(sign))
}

// checkCurrency refuses a column that mixes currencies, and tells of a table that does.
func (r *Reader) checkCurrency(c *Column, cell []byte) {
	sign := currencyOf(cell)
	if sign == "" {
		return
	}
	c.currency, r.currency = cmp.Or(c.currency, sign), cmp.Or(r.currency, sign)
	if sign != c.currency {
		r.refuse(c, "the column mixes the currency signs %s and %s; write all its amounts in one unit", c.currency, sign)
	} else if sign != r.currency {
		r.noteOnce("the columns mix the currency signs %s and %s, and nothing is converted; if their amounts are compared, write them in one unit", r.currency, sign)
	}
}

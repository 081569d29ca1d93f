// Package lang holds what the concrete languages in its subpackages share:
// errors that point at their place, limits on input, prefixes and the short
// spelling of terms, the decoding of text, and the resolution of IRIs.
package lang

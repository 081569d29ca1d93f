// Package gallery has no code of its own. Its tests run each command on the page
// README.md, and check that the pictures beside it are what they draw today.
package gallery

//go:generate go test -run=^TestPicturesAreFresh$ -count=1 . -update

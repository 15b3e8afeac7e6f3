// Writes the class and the span of each token of some files, and END after each file. It reads their paths.
package main

import (
	"bufio"
	"bytes"
	"fmt"
	"go/scanner"
	"go/token"
	"os"
)

func main() {
	out := bufio.NewWriter(os.Stdout)
	defer out.Flush()
	paths := bufio.NewScanner(os.Stdin)
	for paths.Scan() {
		source, err := os.ReadFile(paths.Text())
		if err != nil {
			panic(err)
		}
		file := token.NewFileSet().AddFile("", 1, len(source))
		var tokens scanner.Scanner
		tokens.Init(file, source, nil, 0)
		for {
			position, kind, text := tokens.Scan()
			if kind == token.EOF {
				break
			}
			class, start, length := kind.String(), file.Offset(position), len(text)
			switch {
			case kind == token.SEMICOLON && text == "\n":
				// Versions of Go differ on where an inserted semicolon is.
				start, length = 0, 0
			case kind == token.STRING && text[0] == '`':
				// The text has lost its carriage returns.
				length = bytes.IndexByte(source[start+1:], '`') + 2
			case kind.IsKeyword():
				class = "KEYWORD"
			case kind.IsOperator() && kind != token.SEMICOLON:
				class, length = "OPERATOR", len(class)
			}
			fmt.Fprintln(out, class, start, start+length)
		}
		fmt.Fprintln(out, "END")
	}
}

import { Folder } from '#testing';

/** Prints, for each path on its input, whether go/parser takes the file, and the ranges of its nodes. */
const PROGRAM = `package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
)

func isTypeLiteral(node ast.Expr) bool {
	switch node := node.(type) {
	case *ast.ParenExpr:
		return isTypeLiteral(node.X)
	case *ast.StarExpr:
		return isTypeLiteral(node.X)
	case *ast.ArrayType, *ast.MapType, *ast.ChanType, *ast.FuncType, *ast.StructType, *ast.InterfaceType:
		return true
	}
	return false
}

func kindOf(node ast.Node) string {
	switch node := node.(type) {
	case *ast.CallExpr:
		if !isTypeLiteral(node.Fun) || len(node.Args) != 1 {
			return "call"
		}
	case *ast.FuncDecl, *ast.FuncLit:
		return "function"
	case *ast.CompositeLit:
		return "object"
	case *ast.BinaryExpr:
		return "binary"
	case *ast.IfStmt:
		return "if"
	case *ast.ForStmt, *ast.RangeStmt:
		return "loop"
	case *ast.SwitchStmt, *ast.TypeSwitchStmt, *ast.SelectStmt:
		return "switch"
	case *ast.ReturnStmt:
		return "return"
	case *ast.TypeAssertExpr:
		return "assertion"
	case *ast.TypeSpec:
		return "class"
	}
	return ""
}

func main() {
	for paths := bufio.NewScanner(os.Stdin); paths.Scan(); {
		files := token.NewFileSet()
		file, err := parser.ParseFile(files, paths.Text(), nil, parser.SkipObjectResolution)
		nodes := []string{}
		if err == nil {
			ast.Inspect(file, func(node ast.Node) bool {
				if kind := kindOf(node); kind != "" {
					nodes = append(nodes, fmt.Sprint(kind, " ", node.Pos()-1, node.End()-1))
				}
				// The model keeps no expressions from inside types.
				switch node.(type) {
				case *ast.FieldList, *ast.ArrayType:
					return false
				}
				return true
			})
		}
		json.NewEncoder(os.Stdout).Encode(map[string]interface{}{"accepted": err == nil, "nodes": nodes})
	}
}
`;

const KINDS = 'call function object binary if loop switch return assertion class'.split(' ');

/** What Go's own parser says of each file. */
export function askGoParser(paths) {
  const folder = new Folder({ 'main.go': PROGRAM, 'paths.txt': paths.join('\n') });
  folder.succeed('sh', '-c', 'go run main.go < paths.txt > answers.jsonl');
  const answers = folder
    .read('answers.jsonl')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  return answers.map(({ accepted, nodes }) => ({ accepted, nodes: nodes.sort() }));
}

/** The same of a file that we parsed. Go counts in bytes. */
export function answerOf(file) {
  const bytes = [0];
  for (let at = 0; at < file.text.length; at++) {
    const unit = file.text.charCodeAt(at);
    bytes.push(bytes[at] + (unit < 0x80 ? 1 : unit < 0x800 || (unit & 0xf800) === 0xd800 ? 2 : 3));
  }
  const accepted = file.all('error').length === 0;
  const nodes = KINDS.flatMap((kind) => file.all(kind)).map(
    ({ kind, start, end }) => `${kind} ${bytes[start]} ${bytes[end]}`,
  );
  return { accepted, nodes: accepted ? nodes.sort() : [] };
}

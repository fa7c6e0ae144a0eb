package report_test

import (
	"encoding/json"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/lustrace/lustrace/internal/report"
)

// schema is the part of JSON Schema that describes Go's types.
type schema struct {
	Dialect     string             `json:"$schema,omitempty"`
	Title       string             `json:"title,omitempty"`
	Description string             `json:"description,omitempty"`
	Reference   string             `json:"$ref,omitempty"`
	Type        string             `json:"type,omitempty"`
	Const       int                `json:"const,omitempty"`
	Enum        []string           `json:"enum,omitempty"`
	Items       *schema            `json:"items,omitempty"`
	Nullable    []*schema          `json:"anyOf,omitempty"`
	Required    []string           `json:"required,omitempty"`
	Properties  map[string]*schema `json:"properties,omitempty"`
	Keys        *schema            `json:"propertyNames,omitempty"`
	Values      *schema            `json:"additionalProperties,omitempty"`
	Definitions map[string]*schema `json:"$defs,omitempty"`
}

// TestSchemaIsCurrent keeps the published schema in step with the types. The
// tests of the command check real output against it.
func TestSchemaIsCurrent(t *testing.T) {
	path := filepath.Join("..", "..", "docs", "result.schema.json")
	d := newDescriber(t)
	current := d.define(reflect.TypeFor[report.Result]())
	current.Dialect = "https://json-schema.org/draft/2020-12/schema"
	current.Title = "lustrace result"
	current.Definitions = d.definitions
	current.Description = "What one command found out about one file: " +
		"one line of JSON output. Later releases may add fields and words."
	current.Properties["schema"].Const = report.Schema
	if os.Getenv("UPDATE_SCHEMA") != "" {
		text, err := json.MarshalIndent(current, "", "  ")
		if err == nil {
			err = os.WriteFile(path, append(text, '\n'), 0o666)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	published := &schema{}
	if text, err := os.ReadFile(path); err != nil {
		t.Fatal(err)
	} else if err := json.Unmarshal(text, published); err != nil {
		t.Fatal(err)
	}
	if current.shape() != published.shape() {
		t.Error("docs/result.schema.json is out of date; run UPDATE_SCHEMA=1 go test ./internal/report -run Schema")
	}
}

// shape leaves out the descriptions, so that rewording a comment fails no test.
func (s *schema) shape() string {
	text, _ := json.MarshalIndent(s, "", "")
	lines := slices.DeleteFunc(strings.Split(string(text), "\n"), func(line string) bool {
		return strings.HasPrefix(line, `"description": "`)
	})
	return strings.Join(lines, "\n")
}

// describer turns types into schemas, with the comments and constants of this package's source.
type describer struct {
	comments    map[string]string   // by "Type" or "Type.Field"
	words       map[string][]string // the constants of each string type
	definitions map[string]*schema
}

func newDescriber(t *testing.T) *describer {
	d := &describer{map[string]string{}, map[string][]string{}, map[string]*schema{}}
	paths, _ := filepath.Glob("*.go")
	for _, path := range slices.DeleteFunc(paths, func(path string) bool {
		return strings.HasSuffix(path,
			"_test.go")
	}) {
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.ParseComments)
		if err != nil {
			t.Fatal(err)
		}
		for _, declaration := range file.Decls {
			if group, isGeneral := declaration.(*ast.GenDecl); isGeneral {
				for _, spec := range group.Specs {
					d.note(group, spec)
				}
			}
		}
	}
	return d
}

func (d *describer) note(group *ast.GenDecl, spec ast.Spec) {
	switch spec := spec.(type) {
	case *ast.TypeSpec:
		d.comments[spec.Name.Name] = group.Doc.Text()
		if structure, isStruct := spec.Type.(*ast.StructType); isStruct {
			for _, field := range structure.Fields.List {
				for _, name := range field.Names {
					d.comments[spec.Name.Name+"."+name.Name] = field.Doc.Text() + field.Comment.Text()
				}
			}
		}
	case *ast.ValueSpec:
		if typeName, isTyped := spec.Type.(*ast.Ident); isTyped && group.Tok == token.CONST && len(spec.Values) == 1 {
			if literal, isLiteral := spec.Values[0].(*ast.BasicLit); isLiteral && literal.Kind == token.STRING {
				word, _ := strconv.Unquote(literal.Value)
				d.words[typeName.Name] = append(d.words[typeName.Name], word)
			}
		}
	}
}

func (d *describer) comment(name string) string {
	return strings.NewReplacer(" nil ", " absent ", " nil,",
		" absent,").Replace(strings.Join(strings.Fields(d.comments[name]), " "))
}

// describe refers to a named type of this package, and spells out any other.
func (d *describer) describe(t reflect.Type) *schema {
	if t.Kind() == reflect.Pointer {
		return d.describe(t.Elem())
	}
	if t.PkgPath() == "" {
		return d.define(t)
	}
	if _, started := d.definitions[t.Name()]; !started {
		d.definitions[t.Name()] = nil // a type may hold itself
		definition := d.define(t)
		definition.Description, d.definitions[t.Name()] = d.comment(t.Name()), definition
	}
	return &schema{Reference: "#/$defs/" + t.Name()}
}

func (d *describer) define(t reflect.Type) *schema {
	switch t.Kind() {
	case reflect.String:
		return &schema{Type: "string", Enum: d.words[t.Name()]}
	case reflect.Bool:
		return &schema{Type: "boolean"}
	case reflect.Float64:
		return &schema{Type: "number"}
	case reflect.Slice, reflect.Array:
		return &schema{Type: "array", Items: d.describe(t.Elem())}
	case reflect.Map:
		return &schema{Type: "object", Keys: d.describe(t.Key()), Values: d.describe(t.Elem())}
	case reflect.Struct:
		object := &schema{Type: "object", Properties: map[string]*schema{}}
		d.addFields(object, t, true)
		return object
	}
	return &schema{Type: "integer"}
}

func (d *describer) addFields(object *schema, t reflect.Type, present bool) {
	for field := range t.Fields() {
		name, options, _ := strings.Cut(field.Tag.Get("json"), ",")
		switch isPointer := field.Type.Kind() == reflect.Pointer; {
		case name == "-" || !field.IsExported():
		case field.Anonymous && name == "" && isPointer:
			d.addFields(object, field.Type.Elem(), false)
		case field.Anonymous && name == "":
			d.addFields(object, field.Type, present)
		default:
			property := d.describe(field.Type)
			if isPointer && options == "" {
				property = &schema{Nullable: []*schema{property, {Type: "null"}}}
			}
			property.Description, object.Properties[name] = d.comment(t.Name()+"."+field.Name), property
			if present && options == "" {
				object.Required = append(object.Required, name)
			}
		}
	}
}

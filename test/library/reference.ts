// Writes the API reference from the doc comments in the package's built declarations.
import prettier from "prettier";
import ts from "typescript";
import { read, ROOT } from "../helpers.js";

const ENTRIES = Object.entries(JSON.parse(read("package.json")).exports).flatMap(
  ([path, { types }]) => (types ? { name: `leslie-harvest${path.slice(1)}`, types } : []),
);

const OPENING = `# API reference

[The library](library.md) shows how these fit together. This page is generated from the doc comments
by \`npm run test:update\`. The package's declarations also describe each field of the result types.
`;

/** Every entry point, with what its doc comments say of each export. */
export function exportsOfPackage() {
  const files = ENTRIES.map(({ types }) => `${ROOT}${types.slice(2)}`);
  const program = ts.createProgram(files, {
    module: ts.ModuleKind.NodeNext,
    lib: ["lib.es2023.d.ts"],
    types: [],
    strict: true,
  });
  const checker = program.getTypeChecker();
  const docOf = (symbol) => ts.displayPartsToString(symbol.getDocumentationComment(checker));
  const describe = (exported) => {
    const symbol = checker.getAliasedSymbol(exported);
    const isFunction = Boolean(symbol.flags & ts.SymbolFlags.Function);
    const tags = (wanted) => [
      ...new Set(
        symbol
          .getJsDocTags(checker)
          .filter(({ name }) => name === wanted)
          .map(({ text }) => ts.displayPartsToString(text)),
      ),
    ];
    const isRecord = symbol.flags & (ts.SymbolFlags.Interface | ts.SymbolFlags.Class);
    const fields = isRecord ? checker.getDeclaredTypeOfSymbol(symbol).getProperties() : [];
    return {
      name: exported.name,
      isFunction,
      isValue: Boolean(symbol.flags & ts.SymbolFlags.Value),
      doc: docOf(symbol),
      signatures:
        symbol.flags & (ts.SymbolFlags.Function | ts.SymbolFlags.Variable)
          ? symbol.declarations.map((node) => node.getText().replace(/^export declare /, ""))
          : [],
      errors: tags("throws"),
      examples: tags("example"),
      fields: fields
        .filter(
          (field) => !program.isSourceFileDefaultLibrary(field.declarations[0].getSourceFile()),
        )
        .filter(({ name }) => !(symbol.flags & ts.SymbolFlags.Class && name === "name"))
        .map((field) => ({ name: field.name, doc: docOf(field) })),
    };
  };
  return ENTRIES.map(({ name }, k) => ({
    name,
    exports: checker
      .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(files[k])))
      .map(describe)
      .sort((x, y) => (x.name.toLowerCase() < y.name.toLowerCase() ? -1 : 1)),
  }));
}

const oneLine = (text) => text.replace(/\s+/g, " ");
const block = (lines) => `\`\`\`ts\n${lines.join("\n")}\n\`\`\``;
const fieldList = (fields, indent = "") =>
  fields.map(({ name, doc }) => `${indent}- \`${name}\`: ${oneLine(doc)}`).join("\n");

function valueSection({ name, isFunction, signatures, doc, errors, examples, fields }) {
  const declared = signatures.map((line) => (isFunction ? line : `const ${line};`));
  return [
    `### \`${name}\``,
    ...(declared.length > 0 ? [block(declared)] : []),
    doc,
    fieldList(fields),
    ...errors.map((error) => `Throws ${error.replace(/^\w+/, "`$&`")}`),
    ...examples.map((example) => block([example])),
  ];
}

/** Options are given in full. Of any other type, only the names of the fields are. */
function typeItem({ name, doc, fields }) {
  const item = `- \`${name}\`: ${oneLine(doc)}`;
  if (fields.length === 0) return item;
  if (name.endsWith("Options")) return `${item}\n${fieldList(fields, "  ")}`;
  return `${item} Fields: ${fields.map((field) => `\`${field.name}\``).join(", ")}.`;
}

export function referenceOf(entries) {
  const sections = entries.flatMap(({ name, exports }) => [
    `## \`${name}\``,
    ...exports.filter(({ isValue }) => isValue).flatMap(valueSection),
    `### Types of \`${name}\``,
    exports
      .filter(({ isValue }) => !isValue)
      .map(typeItem)
      .join("\n"),
  ]);
  return prettier.format([OPENING, ...sections].join("\n\n"), {
    parser: "markdown",
    printWidth: 100,
    proseWrap: "always",
  });
}

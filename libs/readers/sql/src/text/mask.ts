/** Spaces in place of the text, so that every offset and line stays where it was. */
function blank(text: string): string {
  return text.replace(/[^\n]+/g, (line) => ' '.repeat(line.length));
}

const COPY_DATA = /^(COPY\s[^;]{1,4000}\sFROM\s+stdin\b[^;]{0,400};)([^]*?^\\\.$|[^]*)/gim;
const PSQL_COMMAND = /^[ \t]*\\[a-z!][^\n]*/gim;
const PSQL_INCLUDE = /^[ \t]*\\(ir?|include(_relative)?)\s[^\n]*/gm;
/** Flyway's and goose's `${name}`, Go's `{{ .Name }}`, and psql's `:name`, `:'name'` and `:"name"`. */
const PLACEHOLDER = /\$\{[^}\n]{1,200}\}|\{\{[^}\n]{1,200}\}\}|(?<=[\s(,=]):(['"]?)[a-z_]\w*\1/gi;

export interface Masked {
  text: string;
  /** Whether it holds values that only the migration tool can fill in. */
  templated: boolean;
  /** Where psql is told to run another file. */
  includes: { offset: number; text: string }[];
}

/** Hides what a client handles itself and never sends to the server. */
export function maskClientSyntax(original: string): Masked {
  const sql = original
    .replace(COPY_DATA, (_, statement: string, data: string) => statement + blank(data))
    .replace(PSQL_COMMAND, blank);
  const text = sql.replace(PLACEHOLDER, (placeholder, _, offset: number) => {
    const name = placeholder.replace(/\W/g, '_');
    const quoted = /['"]/.test(sql.charAt(offset - 1) + sql.charAt(offset + name.length));
    return placeholder.startsWith(":'") && !quoted ? `'${name.slice(1, -1)}'` : name;
  });
  const includes = [...original.matchAll(PSQL_INCLUDE)].map((match) => ({
    offset: match.index,
    text: match[0],
  }));
  return { text, templated: text !== sql, includes };
}

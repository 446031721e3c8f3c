import { asRecord } from '#core';
import type { MarkdownDocument } from '#readers/markdown';
import type { FrontMatter } from './document';

export async function readFrontMatter({
  frontMatter,
  text,
}: MarkdownDocument): Promise<FrontMatter | undefined> {
  if (!frontMatter || !text.startsWith('---', frontMatter.start)) return undefined;
  const start = text.indexOf('\n', frontMatter.start) + 1;
  const source = text.slice(start, Math.max(start, text.lastIndexOf('\n', frontMatter.end - 1)));
  const { data, error } = await readYaml(source);
  return { ...frontMatter, data, error: error && { ...error, offset: start + error.offset } };
}

export async function readYaml(source: string): Promise<Pick<FrontMatter, 'data' | 'error'>> {
  const parsed = (await import('yaml')).parseDocument(source, { prettyErrors: false });
  const [error] = parsed.errors;
  if (error) return { data: {}, error: { message: error.message, offset: error.pos[0] } };
  try {
    return { data: asRecord(parsed.toJS()) };
  } catch (cause) {
    // An alias without an anchor, or so many that they would exhaust memory.
    return { data: {}, error: { message: (cause as Error).message, offset: 0 } };
  }
}

import type { Root } from 'mdast';
import { GatesError, once } from '#core';
import { DocumentBuilder, type Mark } from './document-builder';
import type { MarkdownDocument } from './document';

const FEATURES = { features: { gfm: true, frontmatter: true, math: false } };
const MOST_CHARACTERS = 8 * 2 ** 20;

// Both are ES modules, and the parser loads a native library.
const loadLibraries = once(() => Promise.all([import('satteri'), import('github-slugger')]));

/** Parses GitHub's Markdown, or MDX. `text` has no byte-order mark and only `\n` line endings. */
export async function parseMarkdown(file: string, text: string): Promise<MarkdownDocument> {
  if (text.length > MOST_CHARACTERS) {
    throw new GatesError(
      `${file} is longer than the limit of ${MOST_CHARACTERS / 2 ** 20} MiB for Markdown.`,
      'Split it, or list it under "ignore" in .gates/config.yaml.',
    );
  }
  const [{ markdownToMdast, mdxToMdast }, { default: Slugger }] = await loadLibraries();

  function parseMdx(): Root | undefined {
    try {
      return mdxToMdast(text, FEATURES);
    } catch {
      // Docs sites extend MDX, as with `{#id}`. Such a page still reads as Markdown.
      return undefined;
    }
  }
  const tree = (file.endsWith('.mdx') ? parseMdx() : undefined) ?? markdownToMdast(text, FEATURES);
  return new DocumentBuilder(file, text, (marks) => anchorsOf(marks, new Slugger())).build(tree);
}

/** Few pages are linked to by fragment, so their slugs are made on first use. */
function anchorsOf(
  marks: readonly Mark[],
  slugger: { slug(text: string): string },
): MarkdownDocument['anchors'] {
  return once(
    () =>
      new Map(
        marks.map((mark) => ['id' in mark ? mark.id : slugger.slug(mark.heading), mark.start]),
      ),
  );
}

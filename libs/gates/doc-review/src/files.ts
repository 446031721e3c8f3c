import { joinPath } from '#core';
import type { DocReviewOptions } from './options';

export const MARKDOWN_EXTENSIONS = ['md', 'mdx', 'markdown', 'MD'];
export const SETTINGS_FILES = ['.doc-review.yaml', '.doc-review.yml'];

const MARKDOWN = new RegExp(`\\.(?:${MARKDOWN_EXTENSIONS.join('|')})$`);
const SHARED_GLOSSARIES = ['GLOSSARY.md', 'glossary.md', 'docs/GLOSSARY.md', 'docs/glossary.md'];

export function isMarkdown(file: string): boolean {
  return MARKDOWN.test(file);
}

/** The glossaries that a project uses besides its own. The default ones need not exist. */
export function sharedGlossaries({ glossary }: DocReviewOptions): string[] {
  return glossary?.map((file) => joinPath(file)) ?? SHARED_GLOSSARIES;
}

import { GatesError, readText, type PlanContext } from '#core';
import { readMarkdown, type Link, type MarkdownDocument } from '#readers/markdown';
import { isMarkdown } from '../files';
import type { DocReviewOptions } from '../options';
import { locate, originOf, type Target } from './locate';

/** A local link, with what stands at its other end. */
export interface FollowedLink {
  document: MarkdownDocument;
  link: Link;
  target: Target;
  /** The rendered page in which its fragment must be. */
  page?: MarkdownDocument;
  /** Whether it is followed on a docs site, and not on GitHub. */
  onSite?: boolean;
  /** For a link to lines of source, how many the file has. */
  lineCount?: number;
}

export const LINE_FRAGMENT = /^L(\d+)(?:C\d+)?(?:-L?(\d+)(?:C\d+)?)?$/;

export async function followLinks(
  documents: readonly MarkdownDocument[],
  context: PlanContext<DocReviewOptions>,
): Promise<FollowedLink[]> {
  const { workspace, options } = context;
  const followed = documents.flatMap((document) => {
    const origin = originOf(workspace, options.sites, document);
    return document.links.flatMap((link): FollowedLink[] => {
      const target = locate(workspace, origin, link.url);
      return target ? [{ document, link, target, onSite: origin.onSite }] : [];
    });
  });

  async function open(each: FollowedLink): Promise<void> {
    const { page, fragment, plain } = each.target;
    if (page === undefined || fragment === '') return;
    try {
      if (isMarkdown(page) && !plain) {
        each.page = await readMarkdown(workspace.snapshot, page);
        each.onSite ||= page.endsWith('.mdx');
      } else if (LINE_FRAGMENT.test(fragment)) {
        const text = await readText(workspace.snapshot, page);
        each.lineCount = text.replace(/\n$/, '').split('\n').length;
      }
    } catch (error) {
      // A page that cannot be read is reported where it is judged, not at each link to it.
      if (!(error instanceof GatesError)) throw error;
    }
  }
  await Promise.all(followed.map(open));
  return followed;
}

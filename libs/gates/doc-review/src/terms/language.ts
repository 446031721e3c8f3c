import { memoise } from '#core';
import type { MarkdownDocument } from '#readers/markdown';

const ENGLISH = /\b(?:the|and|of|to|is|for|with|that|this|are|you|we|it)\b/gi;
/** The commonest short words of the other languages that are written in Latin letters. */
const FOREIGN =
  /(?<![\p{L}-])(?:de|la|el|los|las|que|para|por|con|una?|uma|não|em|les?|des|une|est|et|pour|der|das|und|ist|nicht|wir|mit|eine?|het|een|van|il|che|di|och|att|og|nie|się|yang|dan|bir|ve)(?![\p{L}-])|[ãõçñäöüßáíóú]/giu;

/** Text that shows no sign of any language counts as English. */
export function isEnglish(text: string): boolean {
  return (text.match(ENGLISH)?.length ?? 0) >= (text.match(FOREIGN)?.length ?? 0);
}

export const isEnglishDocument = memoise(({ prose }: MarkdownDocument) =>
  isEnglish(prose.text.slice(0, 5000)),
);

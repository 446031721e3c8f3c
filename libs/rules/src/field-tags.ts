import type { Node } from '#languages';

/** A field's tag, as in `json:"id"`. A field that has none, or has a value instead, gives ''. */
export function tagOf({ last }: Node): string {
  return last?.kind === 'string' && /^\s*[\w-]+:"/.test(last.name) ? last.name : '';
}

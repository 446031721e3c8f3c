import { LAYER_PATTERN, layerNamed, type Layer } from './layers';

/** A document's ID, such as `REQ-01`, or an element's, such as `REQ.01.06.02`. */
export interface SpecId {
  /** The same for every spelling: `ADR-001` is `ADR-01`, and `EARS.1.25.001` is `EARS.01.25.01`. */
  key: string;
  layer: Layer;
  number: number;
  /** The key of the document that it names, or that holds the element. */
  document: string;
  /** The element's type code, such as `06`. Only an element has it. */
  code?: string;
  /** The last segment, which is a number or a short hash. Only an element has it. */
  sequence?: string;
}

export interface IdMention extends SpecId {
  written: string;
  start: number;
  end: number;
}

const ELEMENT = String.raw`\.(\d{1,4})\.(\d{2})\.([\da-f]{4,8}|\d{1,3})(?![\p{L}\d]|\.\d)`;
const DOCUMENT = String.raw`-(\d{2,4})(?![\p{L}\d])`;
const ID = `(${LAYER_PATTERN})(?:${ELEMENT}|${DOCUMENT})`;
const ANYWHERE = new RegExp(String.raw`(?<![\p{L}\d])${ID}`, 'gu');
const WHOLE = new RegExp(`^${ID}$`, 'u');

const twoDigits = (number: number | string): string => String(Number(number)).padStart(2, '0');

/** `documentId('CTR', 7)` is `CTR-07`. */
export function documentId(layer: Layer, number: number): string {
  return `${layer}-${twoDigits(number)}`;
}

/** `elementId('REQ', 1, '06', 2)` is `REQ.01.06.02`. A sequence given as text stays as it is. */
export function elementId(
  layer: Layer,
  number: number,
  code: string,
  sequence: number | string,
): string {
  const last = typeof sequence === 'number' ? twoDigits(sequence) : sequence;
  return `${layer}.${twoDigits(number)}.${code}.${last}`;
}

function toId(match: RegExpMatchArray): SpecId | undefined {
  const [, name = '', ofElement, code, last, ofDocument] = match;
  const layer = layerNamed(name);
  if (!layer) return undefined;
  const number = Number(ofElement ?? ofDocument);
  const document = documentId(layer, number);
  if (code === undefined || last === undefined) return { key: document, layer, number, document };
  const sequence = last.length <= 3 ? twoDigits(last) : last;
  return { key: elementId(layer, number, code, sequence), layer, number, document, code, sequence };
}

/** Reads a text that is one ID and nothing else. */
export function parseId(text: string): SpecId | undefined {
  const match = WHOLE.exec(text.trim());
  return match ? toId(match) : undefined;
}

/** Every ID in a text, such as a test's name, with offsets counted from `offset`. */
export function findIds(text: string, offset = 0): IdMention[] {
  return Array.from(text.matchAll(ANYWHERE)).flatMap((match) => {
    const [id, written, start] = [toId(match), match[0], offset + match.index];
    return id ? { ...id, written, start, end: start + written.length } : [];
  });
}

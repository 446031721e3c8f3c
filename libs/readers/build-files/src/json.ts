import type { ParseError } from 'jsonc-parser';
import { asRecord, GatesError, LineIndex, readTextIfPresent, type Snapshot } from '#core';

/** Reads a JSON object, allowing the comments and trailing commas that Nx and tsc allow. */
export async function readJsonObject(
  snapshot: Snapshot,
  file: string,
): Promise<Record<string, unknown> | undefined> {
  const text = await readTextIfPresent(snapshot, file);
  if (text === undefined) return undefined;
  try {
    return asRecord(JSON.parse(text));
  } catch {
    return parseWithComments(text, file);
  }
}

async function parseWithComments(text: string, file: string): Promise<Record<string, unknown>> {
  const { parse, printParseErrorCode } = await import('jsonc-parser');
  const errors: ParseError[] = [];
  const value: unknown = parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  const [error] = errors;
  if (!error) return asRecord(value);
  const { line, column } = new LineIndex(text).positionAt(error.offset);
  throw new GatesError(
    `${file}:${line}:${column}: invalid JSON (${printParseErrorCode(error.error)}).`,
    'Correct the JSON.',
  );
}

import type { Report } from '#core';
import { renderTerminal, type RenderOptions } from './terminal/terminal';

type Renderer = (report: Report, options: RenderOptions) => string | Promise<string>;

export function renderJson(report: Report): string {
  return `${JSON.stringify(report, null, 2)}\n`;
}

export const FORMATS = {
  terminal: renderTerminal,
  json: renderJson,
} satisfies Record<string, Renderer>;

export type Format = keyof typeof FORMATS;

export async function render(
  format: Format,
  report: Report,
  options: RenderOptions,
): Promise<string> {
  const renderer: Renderer = FORMATS[format];
  return renderer(report, options);
}

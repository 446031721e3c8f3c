import { Markup, markup } from '../markup';

/** The start of a page with no outside resource. Only the script with this hash may run in it. */
export function pageHead(title: string, styles: string, scriptHash?: string): Markup {
  const scripts = scriptHash !== undefined && markup`; script-src 'sha256-${scriptHash}'`;
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'${scripts}">
<title>${title} · nx-gates</title>
<style>${new Markup(styles)}</style>
</head>`;
}

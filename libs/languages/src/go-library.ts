import fs from 'node:fs';
import path from 'node:path';
import { GatesError } from '#core';

const SYSTEMS: Record<string, string> = { darwin: 'macOS', linux: 'Linux', win32: 'Windows' };

/**
 * The Go grammar, compiled for one system. Its package has an install script, which pnpm refuses,
 * so the build copies its libraries here. Only the source runs from the package itself.
 */
export function goLibraryPath(
  platform: string = process.platform,
  arch: string = process.arch,
): string {
  const copies = path.join(__dirname, 'go-parser');
  const folder = fs.existsSync(copies)
    ? copies
    : path.join(path.dirname(require.resolve('@ast-grep/lang-go')), 'prebuilds');
  const system = `${SYSTEMS[platform] ?? platform}-${arch.toUpperCase()}`;
  const library = path.join(folder, `prebuild-${system}`, 'parser.so');
  if (fs.existsSync(library)) return library;
  throw new GatesError(
    `nx-gates has no Go parser for ${platform} on ${arch}.`,
    'Use Node.js for x64, or list the Go files under "ignore" in .gates/config.yaml.',
  );
}

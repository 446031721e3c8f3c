import fs from 'node:fs';
import path from 'node:path';
import { errorCode, GatesError } from '#core';

/** Runs `work` while no other process has this file's lock. A killed holder's lock lapses. */
export async function withLock<Result>(
  file: string,
  work: () => Result | Promise<Result>,
): Promise<Result> {
  const { lock } = await import('proper-lockfile');
  fs.mkdirSync(path.dirname(file), { recursive: true });
  const release = await lock(file, {
    realpath: false,
    retries: { retries: 300, minTimeout: 10, maxTimeout: 100, randomize: true },
  }).catch((error: unknown) => {
    if (errorCode(error) !== 'ELOCKED') throw error;
    throw new GatesError(
      `Another process is using ${path.basename(file)}.`,
      'Let it finish, and try again.',
    );
  });
  try {
    return await work();
  } finally {
    await release();
  }
}

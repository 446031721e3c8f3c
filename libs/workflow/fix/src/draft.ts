import fs from 'node:fs';
import path from 'node:path';
import { compareText, GatesError, writeFileAtomically, type Snapshot, type TextEdit } from '#core';
import { spliceBytes } from './splice';

export interface FileChange {
  file: string;
  before: Buffer;
  after: Buffer;
}

/** The working tree as it would be after some edits. Only `save` touches the disk. */
export class Draft {
  /** Each file as it was first read, so that a finding's offsets and its fix see the same bytes. */
  private readonly originals = new Map<string, Promise<Buffer>>();
  private readonly edited = new Map<string, FileChange & { saved: Buffer }>();

  constructor(
    private readonly root: string,
    private readonly base: Snapshot,
  ) {}

  /** A new view each time, since readers remember what they have parsed for each snapshot. */
  snapshot(): Snapshot {
    return { ...this.base, read: (file) => this.read(file) };
  }

  async read(file: string): Promise<Buffer> {
    const original = this.originals.get(file) ?? this.base.read(file);
    this.originals.set(file, original);
    return this.edited.get(file)?.after ?? original;
  }

  async edit(file: string, edits: readonly TextEdit[]): Promise<void> {
    if (this.base.isOpaque(file))
      throw new GatesError(`${file} is a symbolic link.`, 'Fix the file that it leads to.');
    const current = await this.read(file);
    const after = spliceBytes(file, current, edits);
    this.edited.set(file, {
      file,
      before: current,
      saved: current,
      ...this.edited.get(file),
      after,
    });
  }

  changes(): FileChange[] {
    return [...this.edited.values()]
      .filter(({ before, after }) => !before.equals(after))
      .sort((a, b) => compareText(a.file, b.file));
  }

  /** Writes nothing if someone else has changed one of the files in the meantime. */
  save(): void {
    const unsaved = [...this.edited.values()].filter(({ saved, after }) => !saved.equals(after));
    for (const { file, saved } of unsaved) {
      if (!fs.readFileSync(path.join(this.root, file)).equals(saved))
        throw new GatesError(`${file} changed while it was being fixed.`, 'Run the command again.');
    }
    for (const change of unsaved) {
      writeFileAtomically(path.join(this.root, change.file), change.after);
      change.saved = change.after;
    }
  }
}

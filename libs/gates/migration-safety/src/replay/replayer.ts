import fs from 'node:fs';
import type { PGlite } from '@electric-sql/pglite';
import { errorCode, messageOf } from '#core';
import { differences, readDefinitions, readTables, type TableState } from './catalog';
import { boot, empty } from './database';
import type { Event, Job, JobScript, Phase, Place } from './protocol';

/** What a statement raises when it must not be given a transaction of ours. */
const WANTS_NO_TRANSACTION = /^(25001|2D000)$/;

class Replayer {
  /** The tables that were there before the change, by name. */
  private live = new Set<string>();

  constructor(
    private readonly database: PGlite,
    private readonly job: Job,
  ) {}

  tell(event: Event): void {
    fs.appendFileSync(this.job.eventsFile, `${JSON.stringify(event)}\n`);
  }

  async all(): Promise<void> {
    const { migrations } = this.job;
    for (const [index, { judged }] of migrations.entries()) {
      if (!(await (judged ? this.roundTrip(index) : this.run(index, 'history')))) return;
    }
    const first = migrations.findLastIndex(({ judged, down }) => !judged || !down) + 1;
    if (migrations.length - first < 2) return;
    for (let index = migrations.length - 1; index >= first; index--) await this.run(index, 'chain');
  }

  /** Up, down and up again. Returns whether the database is ready for the next migration. */
  private async roundTrip(index: number): Promise<boolean> {
    const { database } = this;
    const { down, continuesChange } = this.job.migrations[index] ?? {};
    const tables = await readTables(database);
    if (!continuesChange) this.live = new Set(tables.map(({ name }) => name));
    const before = down && (await readDefinitions(database));
    const watched = tables.filter(({ name }) => this.live.has(name));
    if (!(await this.run(index, 'up', new Map(watched.map((table) => [table.id, table])))))
      return false;
    this.tell({ type: 'replayed', migration: index });
    if (!before) return true;

    const applied = await readDefinitions(database);
    if (await this.run(index, 'down')) {
      const left = differences(before, await readDefinitions(database));
      if (left.length > 0) this.tell({ type: 'differs', migration: index, differences: left });
      await this.run(index, 'up again');
    }
    if (differences(applied, await readDefinitions(database)).length === 0) return true;

    // A faulty rollback must not be blamed on the migrations after it.
    await empty(database);
    for (let earlier = 0; earlier <= index; earlier++) {
      if (!(await this.run(earlier, 'history'))) return false;
    }
    return true;
  }

  private async run(
    migration: number,
    phase: Phase,
    watched?: Map<number, TableState>,
  ): Promise<boolean> {
    const { up, down } = this.job.migrations[migration] ?? {};
    const script = phase === 'down' || phase === 'chain' ? down : up;
    const place = { migration, phase, statement: 0 };
    try {
      if (script) await this.runScript(script, place, watched);
      return true;
    } catch (error) {
      const code = errorCode(error);
      if (code === undefined) throw error;
      this.tell({ type: 'failed', ...place, code, message: messageOf(error) });
      await this.database.exec('ROLLBACK');
      return false;
    } finally {
      await this.database.exec('RESET SESSION AUTHORIZATION; RESET ALL; DISCARD TEMP');
    }
  }

  private async runScript(
    { statements, wrapped }: JobScript,
    place: Place,
    watched: Map<number, TableState> | undefined,
  ): Promise<void> {
    const { database } = this;
    let open = wrapped;
    if (open) await database.exec('BEGIN');
    for (const [index, { sql, control }] of statements.entries()) {
      place.statement = index;
      this.tell({ type: 'running', ...place });
      await this.provideRoles(sql);
      if (control) open = control === 'begin' || /\band\s+chain/i.test(sql);
      // Locks can be seen only while a transaction holds them.
      const ownTransaction = watched !== undefined && !open && !control;
      try {
        if (ownTransaction) await database.exec('BEGIN');
        await database.exec(sql);
      } catch (error) {
        if (!ownTransaction || !WANTS_NO_TRANSACTION.test(errorCode(error) ?? '')) throw error;
        await database.exec('ROLLBACK');
        await database.exec(sql);
      }
      if (watched?.size) await this.observe(watched, place);
      if (ownTransaction) await database.exec('COMMIT');
    }
    await database.exec('COMMIT');
  }

  /** Roles belong to the server, so migrations grant to roles that none of them creates. */
  private async provideRoles(sql: string): Promise<void> {
    for (const name of this.job.roles.filter((role) =>
      sql.toLowerCase().includes(role.toLowerCase()),
    )) {
      const { rows } = await this.database.query<{ command: string }>(
        `SELECT format('CREATE ROLE %I', $1::text) AS command
         WHERE NOT EXISTS (SELECT FROM pg_roles WHERE rolname = $1::text)`,
        [name],
      );
      for (const { command } of rows) await this.database.exec(command);
    }
  }

  private async observe(watched: Map<number, TableState>, place: Place): Promise<void> {
    for (const now of await readTables(this.database)) {
      const before = watched.get(now.id);
      if (!before) continue;
      watched.set(now.id, { ...now, name: before.name });
      const table = before.name;
      if (now.file !== before.file) this.tell({ type: 'rewrote', ...place, table });
      for (const mode of now.locks) {
        if (!before.locks.includes(mode)) this.tell({ type: 'locked', ...place, table, mode });
      }
    }
  }
}

/** Runs the job that a file describes, and appends what happens to its file of events. */
export async function runJob(jobFile: string): Promise<void> {
  const job = JSON.parse(fs.readFileSync(jobFile, 'utf8')) as Job;
  const sql = job.migrations
    .flatMap(({ up, down }) => [...up.statements, ...(down?.statements ?? [])])
    .flatMap((statement) => (/\bextension\b/i.test(statement.sql) ? statement.sql : []));
  const database = await boot(job.cacheDirectory, sql.join('\n'));
  const replayer = new Replayer(database, job);
  const { rows } = await database.query<{ server_version: string }>('SHOW server_version');
  replayer.tell({ type: 'booted', version: rows[0]?.server_version ?? '' });
  await replayer.all();
  replayer.tell({ type: 'finished' });
}

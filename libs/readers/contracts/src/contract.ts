import type { Location } from '#core';
import type { Part } from './source/part';

export type ContractFormat = 'openapi' | 'json-schema' | 'asyncapi';

export interface Problem extends Location {
  kind: 'syntax' | 'invalid' | 'reference' | 'remote' | 'example';
  message: string;
  /** Set for what tools tolerate, such as an example that misses only a `format`. */
  advisory?: boolean;
}

/** An OpenAPI operation. */
export interface Operation {
  /** In upper case. */
  method: string;
  /** As written under `paths`, or the name of a webhook. */
  path: string;
  webhook: boolean;
  operationId?: string;
  /** As written: `200`, `4XX` or `default`. */
  statuses: string[];
  /** Its own and those of its path, with `$ref`s followed. */
  parameters: Part[];
  /** The requirements that apply to it, of which a caller must meet one. */
  security: Part;
  part: Part;
}

/** An AsyncAPI message on a channel. */
export interface ChannelMessage {
  channel: string;
  name: string;
  /** What the application that the contract describes does with it. */
  action: 'send' | 'receive';
  part: Part;
}

export interface Contract {
  file: string;
  /** Undefined when the file cannot be parsed, or is none of the three. */
  format?: ContractFormat;
  /** The version of the contract itself, not of its format. */
  version: Part;
  operations: Operation[];
  messages: ChannelMessage[];
  /** The paths of its servers, such as `/v1`, which stand before each operation's. */
  basePaths: string[];
  root: Part;
  objects: Part[];
  /** Every other file that its `$ref`s read or looked for. */
  files: string[];
  /** What reading found. `validateContract` finds the rest. */
  problems: Problem[];
}

/** A change that can fail a client of the earlier version. Its location is in the later one. */
export interface BreakingChange extends Location {
  message: string;
  /** False where only some clients, such as those that list every value of an enum, would fail. */
  certain: boolean;
}

/** Which way a value travels, as its owner sees it. */
export type Direction = 'request' | 'response';

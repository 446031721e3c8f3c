export type * from './contract';
export * from './read-contract';
export * from './routes';
export type { Part } from './source/part';
export type { Key, YamlSource } from './source/yaml-source';
export type { Mismatch } from './validate/examples';

export type * as Ast from 'oxc-parser' with { 'resolution-mode': 'import' };

import type { RuleInfo } from '#core';
import { contractRules } from '../contracts';
import { DOCUMENT_RULES } from './document-rules';

export const RULES: readonly RuleInfo[] = [...DOCUMENT_RULES, ...contractRules];

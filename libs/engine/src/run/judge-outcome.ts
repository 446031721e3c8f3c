import {
  applyPolicy,
  type GateContext,
  type GateManifest,
  type GateOutcome,
  type Judgement,
} from '#core';
import { GATES } from '../gates/index';
import { withoutUnavailable } from './judgeable';

const FAMILIES = GATES.map(({ family }) => family);

export interface JudgedOutcome extends Judgement {
  outcome: GateOutcome;
}

/** Applies policy to what a gate found, and lets the gate draw its conclusions from that. */
export async function judgeOutcome(
  manifest: GateManifest,
  found: GateOutcome,
  context: GateContext<object>,
): Promise<JudgedOutcome> {
  async function judge(given: GateOutcome): Promise<JudgedOutcome> {
    const outcome = await withoutUnavailable(given, context.workspace.snapshot);
    return {
      outcome,
      ...(await applyPolicy(manifest, outcome, { ...context, families: FAMILIES })),
    };
  }
  const first = await judge(found);
  const concluded = await found.conclude?.(first.findings, first.unlisted);
  const failure = concluded?.failure ?? first.outcome.failure;
  const outcome = { ...first.outcome, ...concluded, failure };
  return concluded?.violations ? judge(outcome) : { ...first, outcome };
}

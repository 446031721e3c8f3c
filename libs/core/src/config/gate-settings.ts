import type { GateManifest } from '../gate';
import { mergeDeep } from '../records';
import type { Project } from '../workspace';
import type { Config } from './config';
import { gateSchema } from './schema';
import { validate } from './validate';

export interface GateSettings {
  /** Undefined when neither the config nor the target says. */
  enabled: boolean | undefined;
  options: object;
}

/** A gate's options for one project: its target's, over the config's, over the defaults. */
export function resolveGateSettings(
  manifest: GateManifest,
  config: Config,
  { project, targetOptions }: { project: Project; targetOptions: Record<string, unknown> },
): GateSettings {
  const { enabled, ...options } = validate(
    gateSchema(manifest),
    mergeDeep(config.gates[manifest.name] ?? {}, targetOptions),
    () => `The options of ${project.name}'s ${manifest.name} target`,
  );
  return { enabled, options };
}

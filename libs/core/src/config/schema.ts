import * as v from 'valibot';
import { SEVERITIES } from '../finding';
import type { GateManifest } from '../gate';
import { CONFIG_VERSION } from './config';

/** An option that may be left out. Editors, `--help` and the docs show its description. */
export function option<Schema extends v.GenericSchema>(
  description: string,
  schema: Schema,
): v.OptionalSchema<v.GenericSchema<v.InferInput<Schema>, v.InferOutput<Schema>>, undefined> {
  return v.optional(v.pipe(schema, v.description(description)));
}

/** Like `option`, with the value that it takes when left out. */
export function optionWithDefault<Schema extends v.GenericSchema>(
  description: string,
  schema: Schema,
  fallback: v.InferInput<Schema> & {},
): v.OptionalSchema<v.GenericSchema<v.InferInput<Schema>, v.InferOutput<Schema>>, typeof fallback> {
  return v.optional(v.pipe(schema, v.description(description)), fallback);
}

/** A gate's options, with the one that all gates share. */
export function gateSchema(
  manifest: GateManifest,
): v.GenericSchema<unknown, { enabled?: boolean }> {
  const enabled = option('Whether the gate runs.', v.boolean());
  return v.strictObject({ enabled, ...manifest.options.entries });
}

export interface ConfigFile {
  version?: typeof CONFIG_VERSION;
  base?: string;
  ignore?: string[];
  gates?: Record<string, unknown>;
  rules?: Record<string, (typeof SEVERITIES)[number] | 'off'>;
}

export function configSchema(
  manifests: readonly GateManifest[],
): v.GenericSchema<unknown, ConfigFile> {
  const text = v.pipe(v.string(), v.nonEmpty('it must not be empty'));
  const gates = manifests.map(
    (manifest) => [manifest.name, option(manifest.description, gateSchema(manifest))] as const,
  );
  return v.strictObject({
    version: option('The version of this format.', v.literal(CONFIG_VERSION)),
    base: option('The git ref that changes are compared with.', text),
    ignore: option('Globs of files that no gate judges.', v.array(text)),
    gates: option("Each gate's options.", v.strictObject(Object.fromEntries(gates))),
    rules: option(
      'A severity, or "off", for each rule id or code.',
      v.record(v.string(), v.picklist(['off', ...SEVERITIES])),
    ),
  });
}

import { fieldOf } from './control';
import type { SpecDocument } from './document';

export const COMPANION_VERSION = 1;

/** A BRD's control fields and elements, as its YAML file lists them for machines. */
export interface Companion {
  format_version: typeof COMPANION_VERSION;
  id: string;
  title: string;
  /** By the field's key, in snake case: `status`, `prd_ready`. */
  control: Record<string, string>;
  elements: { id: string; type: string; title: string; deprecated?: true }[];
}

function companionKeyOf(fieldKey: string): string {
  return fieldKey.toLowerCase().replaceAll('-', '_');
}

export function companionOf(document: SpecDocument): Companion {
  const { id, title, type } = document;
  // One that is still to be written says nothing to a machine.
  const elements = document.elements.filter((each) => !/^\[(?:TODO|TBD)\b/.test(each.title));
  const control = (type?.fields ?? []).flatMap(({ key }): [string, string][] => {
    const field = fieldOf(document, key);
    return field ? [[companionKeyOf(key), field.value]] : [];
  });
  return {
    format_version: COMPANION_VERSION,
    id,
    title,
    control: Object.fromEntries(control),
    elements: elements.map(({ written, code, title: name, deprecated }) => ({
      id: written,
      type: type?.elementCodes[code] ?? code,
      title: name,
      ...(deprecated && { deprecated }),
    })),
  };
}

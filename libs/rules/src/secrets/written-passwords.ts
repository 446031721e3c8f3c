// Passwords in files that no reader takes apart: SQL, shell scripts and Terraform.
import { isPlaceholder, isSecretName, looksChosen, looksRandom } from './names';

export interface WrittenPassword {
  name: string;
  start: number;
  value: string;
}

const IN_SQL =
  /\b(?:PASSWORD\s{0,9}=?|IDENTIFIED\s{1,9}(?:WITH\s{1,9}\w+\s{1,9})?BY)\s{0,9}[EN]?'([^'\s]{6,200})'/dgi;
const DEFINES_LOGIN = /\b(CREATE|ALTER)\s+(ROLE|USER|LOGIN)\b|\bIDENTIFIED\s/i;
const ASSIGNED =
  /^[ \t]*(?:export |readonly |local )?([\w-]{1,80}) {0,40}= ?["']?([^\s"']{8,200})["']?[ \t]*$/dgm;

export function writtenPasswords(path: string, text: string): WrittenPassword[] {
  const found: WrittenPassword[] = [];
  if (path.endsWith('.sql') && DEFINES_LOGIN.test(text))
    for (const { 1: value = '', indices } of text.matchAll(IN_SQL))
      found.push({ name: 'PASSWORD', start: indices?.[1]?.[0] ?? 0, value });
  if (/\.(sh|tf|tfvars)$/.test(path))
    for (const { 1: name = '', 2: value = '', indices } of text.matchAll(ASSIGNED))
      if (isSecretName(name) && !/[(`]|^\w+(\.[\w[\]-]+)+$/.test(value))
        found.push({ name, start: indices?.[2]?.[0] ?? 0, value });
  return found.filter(
    ({ name, value }) => !isPlaceholder(value) && (looksRandom(value) || looksChosen(name, value)),
  );
}

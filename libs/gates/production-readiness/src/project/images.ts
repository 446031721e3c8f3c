import { nameOf } from '#core';
import { DROPS_PRIVILEGES, STARTS_A_TOOL } from '#models';
import type { Dockerfile, Instruction } from '#readers/delivery';
import type { ReadinessFacts } from '../readiness-facts';

export const instructionsOf = ({ shipped }: Dockerfile): Instruction[] =>
  shipped.flatMap(({ instructions }) => instructions);

export const lastOf = (file: Dockerfile, keyword: string): Instruction | undefined =>
  instructionsOf(file).findLast((each) => each.keyword === keyword);

const wordsIn = (text = ''): string[] => text.split(/[\s,"'[\]]+/).filter(Boolean);

/** The entry point and its arguments, less a shell or an init process that only starts the rest. */
function startCommand(file: Dockerfile): string {
  const words = [
    ...wordsIn(lastOf(file, 'ENTRYPOINT')?.text),
    ...wordsIn(lastOf(file, 'CMD')?.text),
  ];
  return words.join(' ').replace(/^\S*(tini|dumb-init)( --)? |^\S*sh -l?c /, '');
}

/** Whether it is an image for people or for CI: it starts a tool, or holds nothing of the project. */
export function isToolImage(file: Dockerfile): boolean {
  const copies = instructionsOf(file).filter(({ keyword }) => /^(COPY|ADD)$/.test(keyword));
  const command = startCommand(file);
  if (command !== '') return STARTS_A_TOOL.test(command);
  const installsTools = instructionsOf(file).some(
    ({ keyword, text }) =>
      keyword === 'RUN' &&
      /\b(apk add|apt(-get)? install|go install|npm i\w* (-g|--global))\b/.test(text),
  );
  return (
    !lastOf(file, 'EXPOSE') &&
    installsTools &&
    copies.every(({ text }) => /\/usr\/local\/|\/go\/bin/.test(text))
  );
}

/** Whether it is shown to run something that is deployed, and not a command that people run. */
export function runsService(
  file: Dockerfile,
  { kind, code }: Pick<ReadinessFacts, 'code' | 'kind'>,
): boolean {
  return kind !== 'library' || code.files.length === 0 || lastOf(file, 'EXPOSE') !== undefined;
}

const withoutComments = (text: string): string => text.replace(/^[ \t]*#.*/gm, '');

/** Whether the image, or a script that it starts, switches to another user. */
export function dropsPrivileges(
  file: Dockerfile,
  { texts }: Pick<ReadinessFacts, 'texts'>,
): boolean {
  const instructions = instructionsOf(file);
  const started = wordsIn(startCommand(file)).map(nameOf);
  // A script may get another name when it is copied.
  const copies = instructions
    .filter(({ keyword }) => keyword === 'COPY')
    .map(({ text }) => wordsIn(text).map(nameOf));
  const names = new Set([
    ...started,
    ...copies.filter((words) => started.includes(words.at(-1) ?? '')).flat(),
  ]);
  const scripts = texts.filter(({ path }) => names.has(nameOf(path)) && path.endsWith('.sh'));
  const installs = instructions.filter(
    ({ keyword, text }) => keyword !== 'RUN' || /gosu|su-exec|setpriv/.test(text),
  );
  return [...installs, ...scripts].some(({ text }) => DROPS_PRIVILEGES.test(withoutComments(text)));
}

/** Whether the project's own deployment names a user, which takes the place of the image's. */
export function isGivenUser({ texts }: Pick<ReadinessFacts, 'texts'>): boolean {
  return texts.some(
    ({ path, text }) => /\.ya?ml$/.test(path) && /^[ \t]*runAsUser: *[1-9]/m.test(text),
  );
}

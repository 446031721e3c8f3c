import { nameOf, parentOf } from '#core';
import { DROPS_PRIVILEGES, STARTS_A_TOOL } from '#models';
import type { Dockerfile, Instruction } from '#readers/delivery';
import type { ReadinessFacts } from '../readiness-facts';

export const instructionsOf = ({ shipped }: Dockerfile): Instruction[] =>
  shipped.flatMap(({ instructions }) => instructions);

export const lastOf = (file: Dockerfile, keyword: string): Instruction | undefined =>
  instructionsOf(file).findLast((each) => each.keyword === keyword);

const wordsIn = (text = ''): string[] => text.split(/[\s,"'[\]]+/).filter(Boolean);

const startWords = (file: Dockerfile): string[] => [
  ...wordsIn(lastOf(file, 'ENTRYPOINT')?.text),
  ...wordsIn(lastOf(file, 'CMD')?.text),
];

/** The last command that it starts, less a shell or an init process that only starts that. */
function startCommand(file: Dockerfile): string {
  const last =
    startWords(file)
      .join(' ')
      .split(/&& |; /)
      .at(-1) ?? '';
  return last.replace(/^\S*(tini|dumb-init)( --)? |^\S*sh -l?c /, '');
}

const RUNS_SOURCE = /^(go run|air|nodemon|(npm|pnpm|yarn|bun) (run )?(start:)?dev)( |$)/;
const INSTALLS_TOOLS = /\b(apk add|apt(-get)? install|go install \S+@|npm i\w* (-g|--global))/;

/** Whether it is an image for people or for CI: it starts a tool, or holds no program of the project. */
export function isToolImage(file: Dockerfile): boolean {
  const command = startCommand(file);
  if (STARTS_A_TOOL.test(command)) return true;
  const all = file.stages.flatMap(({ instructions }) => instructions);
  const installs = all.some(({ keyword, text }) => keyword === 'RUN' && INSTALLS_TOOLS.test(text));
  const copies = all.filter(
    ({ keyword, text }) => /^(COPY|ADD)$/.test(keyword) && !text.includes('--from'),
  );
  const mounts = all.some(({ text }) => /--mount=|git clone/.test(text));
  // Source that it runs and does not hold is mounted from a developer's checkout.
  const holdsFiles = mounts || all.some(({ keyword }) => /^(COPY|ADD)$/.test(keyword));
  if (RUNS_SOURCE.test(command) && !holdsFiles) return true;
  // With nothing to start, scripts and settings are only its tools' own.
  const isProgram = ({ text }: Instruction): boolean =>
    command !== '' || /(^|\s)(\.\/?|(\.\/)?(dist|build|bin|src)\S*)\s/.test(text);
  return installs && !lastOf(file, 'EXPOSE') && !mounts && !copies.some(isProgram);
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
  const started = startWords(file).map(nameOf);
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

/** Whether it keeps files on a volume, which those who run it already have under root's name. */
export function keepsFiles(
  { stages }: Dockerfile,
  { code }: Pick<ReadinessFacts, 'code'>,
): boolean {
  return (
    stages
      .flatMap(({ instructions }) => instructions)
      .some(
        ({ keyword, text }) =>
          keyword === 'VOLUME' || (/^(ENV|RUN|WORKDIR)$/.test(keyword) && /[/-]data\b/.test(text)),
      ) ||
    code.files.some(({ imports }) =>
      imports.some(({ specifier }) => /sqlite|bbolt/.test(specifier)),
    )
  );
}

/** Whether a hosting platform's manifest lies beside it, so that its authors run it too. */
export function isHosted(file: Dockerfile, { texts }: Pick<ReadinessFacts, 'texts'>): boolean {
  return texts.some(
    ({ path }) =>
      parentOf(path) === parentOf(file.path) && /^(fly|railway)\.(toml|json)$/.test(nameOf(path)),
  );
}

/** Whether the project's own deployment names a user, which takes the place of the image's. */
export function isGivenUser({ texts }: Pick<ReadinessFacts, 'texts'>): boolean {
  return texts.some(
    ({ path, text }) => /\.ya?ml$/.test(path) && /^[ \t]*runAsUser: *[1-9]/m.test(text),
  );
}

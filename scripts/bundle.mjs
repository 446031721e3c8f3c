// Makes the bundles that tools/load-bundle.ts loads, with the pure JavaScript packages that they start with.
import fs from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';

const INLINED = [
  'commander',
  'fastest-levenshtein',
  'get-tsconfig',
  'github-slugger',
  'libpg-query',
  'oxc-parser',
  'picocolors',
  'picomatch',
  'satteri',
  'shell-quote',
  'string-width',
  'valibot',
  'yaml',
];

/** In the bundle, `__dirname` must still be the folder of the file's own compiled form. */
const keepFolders = {
  name: 'keep-folders',
  setup({ onLoad }) {
    onLoad({ filter: /\.ts$/ }, ({ path: file }) => {
      const folder = path.relative('.', path.dirname(file)).split(path.sep).join('/');
      const source = fs.readFileSync(file, 'utf8');
      return {
        loader: 'ts',
        contents: source.replaceAll('__dirname', `(__dirname + '/${folder}')`),
      };
    });
  },
};

/** Code for the bundle. A package's `exports` would take `require.resolve` milliseconds to read. */
const INSTALLED_FILE = `const installedFile = (name, file) => {
  const fs = require('node:fs');
  const paths = require.resolve.paths(name).map((folder) => [folder, name, file].join('/'));
  const found = process.versions.pnp ? undefined : paths.find(fs.existsSync);
  return found ? fs.realpathSync.native(found) : require.resolve(name);
};
const installedUrl = (...args) => require('node:url').pathToFileURL(installedFile(...args));`;

/** The Markdown and TypeScript parsers look for their native libraries from where they are installed. */
const keepNativeLookup = {
  name: 'keep-native-lookup',
  setup({ onLoad }) {
    onLoad({ filter: /satteri[\\/]index\.js$/ }, ({ path: file }) => ({
      contents: fs
        .readFileSync(file, 'utf8')
        .replaceAll('import.meta.url', "installedUrl('satteri', 'index.js')"),
    }));
    onLoad({ filter: /oxc-parser[\\/]src-js[\\/]bindings\.js$/ }, ({ path: file }) => ({
      contents: fs
        .readFileSync(file, 'utf8')
        .replaceAll('import.meta.url', "installedUrl('oxc-parser', 'src-js/index.js')"),
    }));
  },
};

/** The SQL parser reads its WebAssembly from where it is installed. Of its types, we use no value. */
const keepWasmLookup = {
  name: 'keep-wasm-lookup',
  setup({ onLoad }) {
    onLoad({ filter: /@pgsql[\\/]types[\\/]/ }, () => ({ contents: 'module.exports = {};' }));
    onLoad({ filter: /libpg-query\.js$/ }, ({ path: file }) => ({
      contents: fs
        .readFileSync(file, 'utf8')
        .replace(
          '=__dirname+',
          "=require('node:path').dirname(installedFile('libpg-query', 'wasm/index.cjs'))+",
        ),
    }));
  },
};

/** These wrap ES modules, which the plain compiled files cannot require under Yarn's Plug'n'Play. */
const WRAPPERS = ['libs/readers/build-files/src/shell-parser', 'libs/languages/src/typescript/oxc'];

export async function bundle(directory) {
  await build({
    entryPoints: WRAPPERS.map((file) => `${file}.ts`),
    outdir: directory,
    outbase: '.',
    banner: { js: INSTALLED_FILE },
    plugins: [keepNativeLookup],
    bundle: true,
    platform: 'node',
    minifyWhitespace: true,
  });

  // Each is one file, since even resolving a # import costs a start two milliseconds.
  await build({
    entryPoints: { launch: 'tools/cli/launch.ts', fingerprint: 'tools/plugin/fingerprint.ts' },
    outdir: directory,
    bundle: true,
    platform: 'node',
    target: 'node20',
    plugins: [keepFolders],
  });

  const { dependencies } = JSON.parse(fs.readFileSync('package.json', 'utf8'));
  const { metafile, outputFiles } = await build({
    entryPoints: { gates: 'tools/gates-bundle.ts', command: 'tools/cli/main.ts' },
    outdir: directory,
    bundle: true,
    platform: 'node',
    target: 'node20',
    external: Object.keys(dependencies).filter((name) => !INLINED.includes(name)),
    // A compiled script with cached code cannot call import(), and require() now loads ES modules.
    supported: { 'dynamic-import': false },
    minifyWhitespace: true,
    banner: { js: `'use strict'; ${INSTALLED_FILE}` },
    plugins: [keepFolders, keepNativeLookup, keepWasmLookup],
    metafile: true,
    write: false,
    logLevel: 'warning',
  });
  for (const { path: file, text } of outputFiles) fs.writeFileSync(file, toAscii(text));
  fs.writeFileSync(
    path.join(directory, 'bundled-licenses.txt'),
    licencesOf(Object.keys(metafile.inputs)),
  );
}

/** ASCII loads three times as fast. esbuild escapes all but patterns, which read an escape alike. */
function toAscii(code) {
  const escape = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return code.replace(/[\u0080-\uffff]/g, escape);
}

function licencesOf(inputs) {
  const folders = new Set(
    inputs.flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []),
  );
  const notices = [...folders].sort().map((folder) => {
    const { name, version, license } = JSON.parse(
      fs.readFileSync(`${folder}/package.json`, 'utf8'),
    );
    const file = fs.readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    return `${name} ${version} (${license})\n\n${file ? fs.readFileSync(`${folder}/${file}`, 'utf8') : ''}`;
  });
  return `gates.js and command.js include these packages. shell-parser.js includes unbash, and oxc.js the loader of oxc-parser.\n\n${notices.join('\n\n')}`;
}

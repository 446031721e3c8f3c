import { goLibraryPath } from './go-library';

test('each supported system has a Go parser of its own', () => {
  const systems = ['linux x64', 'linux arm64', 'darwin x64', 'darwin arm64', 'win32 x64'];
  const libraries = systems.map((system) => goLibraryPath(...system.split(' ')));
  expect(new Set(libraries).size).toBe(systems.length);
});

test('another system is refused by name', () => {
  expect(() => goLibraryPath('win32', 'arm64')).toThrow('no Go parser for win32 on arm64');
});

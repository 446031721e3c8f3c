import type { Location } from '#core';
import type { Node } from '#languages';
import { reachedFrom } from '#system/routes';
import type { ReadinessFacts } from '../readiness-facts';

const STOPS = /shutdown|close|stop|drain|terminate|destroy|disconnect|cancel|abort/i;

export function gracefulShutdown({
  wide,
  kind,
  packageJsons,
}: Pick<ReadinessFacts, 'kind' | 'packageJsons' | 'wide'>): (Node | Location)[] {
  const stopsServer =
    kind === 'worker' ||
    wide.named('call', /^(Shutdown\w*|GracefulStop)$/).length > 0 ||
    wide.named('property', 'GracefulContext').length > 0;
  const handlers = wide
    .callsTo(/^process(#|\.)(on|once)$/)
    .filter(({ args: [signal, handler], file }) => {
      const name = wide.stringOf(signal);
      const signalled =
        name === undefined
          ? file.all('string').some((each) => /^SIG(TERM|INT)$/.test(each.name))
          : /^SIG(TERM|INT)$/.test(name);
      if (!signalled || !handler) return false;
      // A handler that only calls process.exit drops the requests in flight.
      const body = wide.valueOf(handler);
      const functions = body.kind === 'function' ? [body] : wide.functionsOf(body);
      if (functions.length === 0) return STOPS.test(body.text);
      // A function of the project's own is judged by what it calls, and not by its name.
      const stops = (call: Node): boolean =>
        STOPS.test(call.path) && wide.calleesOf(call).every((fn) => fn.is('method'));
      return reachedFrom(wide, functions, 3).some((fn) => fn.all('call').some(stops));
    });
  const cli = packageJsons.find(({ content }) =>
    /\bfastify start\b/.test(content.scripts.start ?? ''),
  );
  return [
    ...(stopsServer ? wide.callsTo(/^os\/signal#Notify/) : []),
    ...handlers,
    ...(cli ? [{ file: cli.path, line: 1, column: 1 }] : []),
  ];
}

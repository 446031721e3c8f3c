import type { Location } from '#core';
import type { Node } from '#languages';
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
      return body.kind === 'function'
        ? wide
            .withCallees(body, 2)
            .some((each) =>
              each
                .all('call')
                .some(
                  (call) =>
                    STOPS.test(call.name) &&
                    wide
                      .functionsNamed(call.name)
                      .every(({ parent }) => parent?.kind === 'class' || parent?.kind === 'object'),
                ),
            )
        : STOPS.test(body.text);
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

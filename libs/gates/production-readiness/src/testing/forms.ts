import { audit, auditAll, go } from './audit';

const PACKAGES =
  'bufio context database/sql encoding/json fmt io net/http os sync golang.org/x/sync/errgroup';

/** A service whose one route is `s.Handle`, with these fields in its struct and this code after it. */
export function handling(body, rest = '', fields = '') {
  return {
    'go.mod': 'module shop\n',
    'main.go': go(
      PACKAGES,
      `type Server struct {\n${fields}\n}
func main() {\ns := newServer()\nhttp.HandleFunc("/work", s.Handle)\nhttp.ListenAndServe(":80", nil)\n}
func (s *Server) Handle(w http.ResponseWriter, r *http.Request) {\n${body}\n}
${rest}
${rest.includes('func newServer') ? '' : 'func newServer() *Server { return &Server{} }'}`,
    ),
  };
}

/** How a rule judges the files: it `blocks`, `warns`, is `optional`, or is `silent`. */
export async function verdictOf(rule, files) {
  const of = ({ findings }) => findings.filter((each) => each.rule === `readiness/${rule}`);
  const listed = of(await audit(files));
  if (listed.length > 0) return listed.some(({ blocking }) => blocking) ? 'blocks' : 'warns';
  return of(await auditAll(files)).length > 0 ? 'optional' : 'silent';
}

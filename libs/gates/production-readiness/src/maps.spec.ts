import { handling, verdictOf } from './testing/forms';

const TALLY = 'type tally struct { n int; Seen map[string]int }';
const MAKES = 'func (t *tally) reset() { t.Seen = map[string]int{} }';
const MADE = 'func newServer() *Server { return &Server{hits: make(map[string]int)} }';
const HITS = 'mu sync.RWMutex\nhits map[string]int';

test.each([
  ['blocks', 'var m map[string]int\nm["a"]++'],
  ['blocks', 'var m set\nm["a"] = 1\nm = nil', 'type set map[string]int'],
  ['blocks', '', 'func count() (m map[string]int) {\nm["a"] += 1\nreturn\n}'],
  ['blocks', 'all["a"] = 1', 'var all map[string]int'],
  ['blocks', 't := tally{}\nt.Seen["a"] = 1', TALLY],
  ['blocks', 't := &tally{n: 1}\nt.n++\nt.Seen["a"]++', `${TALLY}\n${MAKES}`],
  ['blocks', 't := new(tally)\nt.Seen["a"] = 1', TALLY],
  ['blocks', 'var t tally\nfor range r.Header {\nt.Seen["a"] = 1\n}', TALLY],
  ['blocks', 's.hits["a"] = 1', '', HITS],
  ['blocks', 'm := map[string]map[string]int{}\nm["a"]["b"] = 1'],
  ['silent', 'var m map[string]int\nif r != nil {\nm = load()\n}\nm["a"] = 1'],
  [
    'silent',
    'var m map[string]int\nfor i := range r.Header {\nif i != "" {\nm["a"] = 1\n}\nm = load()\n}',
  ],
  ['silent', 'var m map[string]int\nif m != nil {\nm["a"] = 1\n}'],
  ['silent', 'var m map[string]int\nselect {\ncase m = <-maps:\n}\nm["a"] = 1'],
  ['silent', 'var m set\nm.fill()\nm["a"] = 1', 'type set map[string]int'],
  ['silent', 'all["a"] = 1', 'var all map[string]int\nfunc init() { all = load() }'],
  ['silent', 'All["a"] = 1', 'var All map[string]int'],
  ['silent', 't := tally{Seen: load()}\nt.Seen["a"] = 1', TALLY],
  ['silent', 't := tally{1, load()}\nt.Seen["a"] = 1', TALLY],
  ['silent', 't := tally{}\nt.reset()\nt.Seen["a"] = 1', `${TALLY}\n${MAKES}`],
  ['silent', 'var t tally\njson.Unmarshal(nil, &t)\nt.Seen["a"] = 1', TALLY],
  ['silent', 't := load()\nt.Seen["a"] = 1', `${TALLY}\nfunc load() tally`],
  ['silent', 's.hits["a"] = 1', MADE, HITS],
  [
    'silent',
    's.hits["a"] = 1',
    'func newServer() *Server { return &Server{sync.RWMutex{}, load()} }',
    HITS,
  ],
  ['silent', 'm := map[string]map[string]int{}\nm["a"] = load()\nm["a"]["b"] = 1'],
])('nil-map-write %s: %j %j', async (verdict, ...parts) => {
  expect(await verdictOf('nil-map-write', handling(...parts))).toBe(verdict);
});

const COUNT = 'func (s *Server) count() { s.hits["a"]++ }';
const ALL = 'var all = map[string]int{}';
const LOCAL = 'm := map[string]int{}\n';

test.each([
  ['warns', 's.hits["a"] = 1'],
  ['warns', 'delete(s.hits, "a")'],
  ['warns', 's.count()', COUNT],
  ['warns', 'hits := s.hits\nhits["a"]++'],
  ['warns', 'bump(s.hits)', 'func bump(m map[string]int) { m["a"]++ }'],
  ['warns', 'note()', `${ALL}\nfunc note() { keep() }\nfunc keep() { all["a"] = 1 }`],
  ['warns', 's.mu.RLock()\ndefer s.mu.RUnlock()\ns.hits["a"]++'],
  ['warns', 's.mu.Lock()\nn := s.hits["a"]\ns.mu.Unlock()\ns.hits["a"] = n + 1'],
  [
    'warns',
    '',
    `func limit() http.HandlerFunc {\n${LOCAL}return func(w http.ResponseWriter, r *http.Request) { m["a"]++ }\n}`,
  ],
  [
    'warns',
    `${LOCAL}for range r.Header {\ngo fill(m)\n}`,
    'func fill(into map[string]int) { into["a"] = 1 }',
  ],
  [
    'warns',
    `${LOCAL}var g errgroup.Group\nfor range r.Header {\ng.Go(func() error { m["a"] = 1; return nil })\n}`,
  ],
  ['warns', `${LOCAL}go func() { m["a"] = 1 }()\ngo func() { m["b"] = 1 }()`],
  ['silent', `${LOCAL}m["a"] = 1\nbump(m)`, 'func bump(m map[string]int) { m["a"]++ }'],
  ['silent', `for range r.Header {\n${LOCAL}go func() { m["a"] = 1 }()\n}`],
  ['silent', 's.mu.Lock()\ndefer s.mu.Unlock()\ns.count()', COUNT],
  ['silent', 's.mu.Lock()\nif r == nil {\ns.mu.Unlock()\nreturn\n}\ns.hits["a"]++\ns.mu.Unlock()'],
  [
    'silent',
    's.locked(func() { s.hits["a"]++ })',
    'func (s *Server) locked(f func()) {\ns.mu.Lock()\ndefer s.mu.Unlock()\nf()\n}',
  ],
  ['silent', 'first.Do(func() { all["a"] = 1 })', `${ALL}\nvar first sync.Once`],
  ['silent', 'own := newServer()\nown.count()', COUNT],
  ['silent', '_ = all["a"]', `${ALL}\nfunc init() { all["a"] = 1 }`],
])('unguarded-shared-map %s: %j', async (verdict, body, rest = '') => {
  expect(await verdictOf('unguarded-shared-map', handling(body, `${MADE}\n${rest}`, HITS))).toBe(
    verdict,
  );
});

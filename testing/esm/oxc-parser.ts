import { requireNatively } from './native';

module.exports = requireNatively('oxc-parser/src-js/bindings');

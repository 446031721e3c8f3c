import { requireNatively } from './native';

module.exports = requireNatively('github-slugger');

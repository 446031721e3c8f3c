name: Gates
on: pull_request
jobs:
  verify:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - run: npm install
      - run: npm audit --omit=dev
      - run: npx nx affected -t verify --base=origin/main

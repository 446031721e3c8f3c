# yaml-language-server: $schema=../config.schema.json
version: 1

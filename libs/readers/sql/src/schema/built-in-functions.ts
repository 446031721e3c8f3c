const names = (text: string): Set<string> => new Set(text.trim().split(/\s+/));

/** Built-in and contrib functions that give a new value for each row. */
export const VOLATILE_FUNCTIONS = names(`
  random random_normal clock_timestamp timeofday nextval currval lastval setval
  gen_random_uuid uuidv4 uuidv7 uuid_generate_v1 uuid_generate_v1mc uuid_generate_v4
  gen_random_bytes gen_salt pgp_sym_encrypt pgp_pub_encrypt
`);

/** Those that are stable or immutable. A name in neither list is taken to be volatile. */
export const STEADY_FUNCTIONS = names(`
  now transaction_timestamp statement_timestamp timezone date_trunc date_part date_bin extract age
  date_add date_subtract make_date make_time make_timestamp make_timestamptz make_interval
  justify_days justify_hours justify_interval to_timestamp to_date to_char to_number isfinite
  current_setting current_database current_schema current_schemas version pg_backend_pid
  inet_client_addr inet_server_addr txid_current pg_current_xact_id pg_postmaster_start_time
  lower upper initcap length char_length character_length octet_length bit_length concat concat_ws
  format left right lpad rpad ltrim rtrim btrim repeat replace reverse translate overlay position
  strpos substr substring split_part starts_with chr ascii normalize quote_ident quote_literal
  regexp_replace regexp_match regexp_substr regexp_split_to_array string_to_array array_to_string
  md5 sha224 sha256 sha384 sha512 digest hmac encode decode convert_to convert_from to_hex hashtext
  abs ceil ceiling floor round trunc sign mod div power pow sqrt cbrt exp ln log log10 pi degrees
  radians sin cos tan gcd lcm width_bucket num_nulls num_nonnulls
  to_json to_jsonb row_to_json array_to_json json_build_object json_build_array json_object
  jsonb_build_object jsonb_build_array jsonb_object jsonb_set jsonb_insert jsonb_strip_nulls
  array_fill array_append array_prepend array_cat array_remove array_length cardinality
  int4range int8range numrange daterange tsrange tstzrange int4multirange int8multirange
  nummultirange datemultirange tsmultirange tstzmultirange
  to_tsvector to_tsquery plainto_tsquery setweight point box circle polygon hstore text2ltree
  text date int2 int4 int8 float4 float8 bool inet cidr money timestamptz unaccent
  uuid_nil uuid_generate_v3 uuid_generate_v5 uuid_ns_dns uuid_ns_url uuid_ns_oid uuid_ns_x500
  st_makepoint st_point st_setsrid st_geomfromtext st_geogfromtext
`);

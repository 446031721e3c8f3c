const names = (text: string): Set<string> => new Set(text.trim().split(/\s+/));

/** Built-in and contrib functions that give a new value for each row. */
export const VOLATILE_FUNCTIONS = names(`
  random random_normal clock_timestamp timeofday nextval currval lastval setval
  gen_random_uuid uuidv4 uuidv7 uuid_generate_v1 uuid_generate_v1mc uuid_generate_v4
  gen_random_bytes gen_salt pgp_sym_encrypt pgp_pub_encrypt
`);

/** Those that are stable or immutable. A name in neither list is taken to be volatile. */
export const STEADY_FUNCTIONS = names(`
  abbrev abs acos acosd acosh age area array_append array_cat array_dims array_fill array_length
  array_lower array_ndims array_position array_positions array_prepend array_remove array_replace
  array_to_json array_to_string array_to_tsvector array_upper ascii asin asind asinh atan atan2
  atan2d atand atanh bit bit_count bit_length bool box bpchar broadcast btrim cardinality
  cash_words cbrt ceil ceiling center char char_length character_length chr cidr circle
  col_description concat concat_ws convert convert_from convert_to cos cosd cosh cot cotd
  current_database current_schema current_schemas current_setting current_user date date_add
  date_bin date_part date_subtract date_trunc datemultirange daterange daterange_canonical
  daterange_subdiff decode degrees dexp diagonal diameter digest div dlog1 dlog10 dround dtrunc
  encode enum_first enum_in enum_last enum_out enum_range enum_send exp extract factorial family
  float4 float8 floor fmgr_c_validator fmgr_internal_validator fmgr_sql_validator format
  format_type gcd get_bit get_byte get_current_ts_config getdatabaseencoding getpgusername
  hashtext height hmac host hostmask hstore inet inet_client_addr inet_client_port
  inet_server_addr inet_server_port initcap int2 int4 int4multirange int4range int8 int8multirange
  int8range interval is_normalized isclosed isempty isfinite ishorizontal isopen isparallel isperp
  isvertical json_array_length json_build_array json_build_object json_object json_populate_record
  json_strip_nulls json_to_record json_to_tsvector json_typeof jsonb_array_length
  jsonb_build_array jsonb_build_object jsonb_insert jsonb_object jsonb_path_exists
  jsonb_path_exists_tz jsonb_path_match jsonb_path_match_tz jsonb_path_query_array
  jsonb_path_query_array_tz jsonb_path_query_first jsonb_path_query_first_tz jsonb_populate_record
  jsonb_pretty jsonb_set jsonb_set_lax jsonb_strip_nulls jsonb_to_record jsonb_to_tsvector
  jsonb_typeof justify_days justify_hours justify_interval lcm left length like like_escape line
  ln log log10 lower lower_inc lower_inf lpad lseg ltrim macaddr macaddr8 macaddr8_set7bit
  make_date make_interval make_time make_timestamp make_timestamptz makeaclitem masklen md5
  min_scale mod money multirange mxid_age name nameconcatoid netmask network normalize notlike now
  npoints num_nonnulls num_nulls numeric nummultirange numnode numrange numrange_subdiff
  obj_description octet_length oid oidvectortypes overlaps overlay parse_ident path pclose
  pg_backend_pid pg_current_xact_id pg_postmaster_start_time phraseto_tsquery pi plainto_tsquery
  point polygon popen position postgresql_fdw_validator pow power querytree quote_ident
  quote_literal quote_nullable radians radius regexp_match regexp_replace regexp_split_to_array
  regexp_substr repeat replace reverse right round row_security_active row_to_json rpad rtrim
  satisfies_hash_partition scale session_user set_bit set_byte set_masklen setweight sha224 sha256
  sha384 sha512 shell_in shell_out shobj_description sign similar_escape similar_to_escape sin
  sind sinh slope split_part sqrt st_geogfromtext st_geomfromtext st_makepoint st_point st_setsrid
  starts_with statement_timestamp string_to_array strip strpos substr substring tan tand tanh text
  text2ltree textlen time timestamp timestamptz timetz timezone to_ascii to_char to_date to_hex
  to_json to_jsonb to_number to_timestamp to_tsquery to_tsvector transaction_timestamp translate
  trim_array trim_scale trunc tsmultirange tsquery_phrase tsrange tsrange_subdiff tstzmultirange
  tstzrange tstzrange_subdiff tsvector_to_array txid_current unaccent unistr upper upper_inc
  upper_inf uuid_generate_v3 uuid_generate_v5 uuid_nil uuid_ns_dns uuid_ns_oid uuid_ns_url
  uuid_ns_x500 varbit varchar version websearch_to_tsquery width width_bucket xid xpath
  xpath_exists
`);

# shellcheck shell=bash
# The frame of the log (docs/log-format.md). A marker starts with a line break, since a tool's output may end without one.

cm_json() {
  local text=${1//\\/\\\\}
  text=${text//\"/\\\"}
  text=${text//METRICS/\\u004dETRICS}
  text=${text//METADATA/\\u004dETADATA}
  printf '"%s"' "${text//[[:cntrl:]]/ }"
}

# cm_print_pod [MORE_FIELDS]
cm_print_pod() {
  printf '\nCDK8S-METRICS POD {"set":"%s","namespace":"%s","pod":"%s","node":"%s","index":%s%s%s}\n' \
    "$CM_SET" "$CM_NAMESPACE" "$CM_POD" "$CM_NODE" "${JOB_COMPLETION_INDEX:-0}" "${CM_START:+,\"start\":\"$CM_START\"}" "${1:+,$1}"
}

cm_open_collection() {
  : >"$CM_DIR/sections"
  printf '\nMETRICS OPERATOR COLLECTION START\n'
}

cm_open_section() {
  printf '\nMETRICS OPERATOR TIMEPOINT\n'
}

# cm_record_section ITERATION STEP CODE MICROSECONDS
cm_record_section() {
  printf 'CDK8S-METRICS SECTION {"iteration":%d,"step":"%s","exitCode":%d,"seconds":%d.%06d}\n' \
    "$1" "$2" "$3" $(($4 / 1000000)) $(($4 % 1000000)) >>"$CM_DIR/sections"
}

cm_close_collection() {
  [[ -e $CM_DIR/sections ]] || return 0
  printf '\nMETRICS OPERATOR COLLECTION END\n'
  cat "$CM_DIR/sections"
  rm "$CM_DIR/sections"
  if [[ -s $CM_DIR/stderr ]]; then
    cm_say 'standard error of the command:'
    cat "$CM_DIR/stderr"
  fi
}

# cm_print_file KIND PATH [ITERATION [STEP]]: for closing hooks.
cm_print_file() {
  printf '\nCDK8S-METRICS FILE START {"kind":%s,"name":%s%s%s}\n' "$(cm_json "$1")" "$(cm_json "${2##*/}")" "${3:+,\"iteration\":$3}" "${4:+,\"step\":\"$4\"}"
  cat -- "$2" || return
  printf '\nCDK8S-METRICS FILE END\n'
}

# cm_print_exit CODE REASON
cm_print_exit() {
  if (($1)); then
    printf '\nCDK8S-METRICS EXIT {"exitCode":%d,"reason":%s}\n' "$1" "$(cm_json "$2")"
  else
    printf '\nCDK8S-METRICS EXIT {"exitCode":0}\n'
  fi
}

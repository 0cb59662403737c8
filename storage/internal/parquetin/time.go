package parquetin

import (
	"time"

	"github.com/cutsql/cutsql/internal/rows"
)

const (
	secondsInADay = 24 * 60 * 60
	julianEpoch   = 2_440_588 // the Julian day of 1 January 1970

	// isoTime has no Z for UTC, which would sort after a fraction of the same second.
	isoTime = "2006-01-02T15:04:05.999999999"
)

func date(raw, scratch []byte) rows.Value {
	days := int64(int32(load(raw)))
	return rows.Text(time.Unix(days*secondsInADay, 0).UTC().AppendFormat(scratch, time.DateOnly))
}

// timestamp reads units since 1970, as text that sorts by time.
func timestamp(unit time.Duration) func(raw, scratch []byte) rows.Value {
	perSecond := int64(time.Second / unit)
	return func(raw, scratch []byte) rows.Value {
		x := int64(load(raw))
		return rows.Text(time.Unix(x/perSecond, x%perSecond*int64(unit)).UTC().AppendFormat(scratch, isoTime))
	}
}

// julianTimestamp reads the INT96 of Spark and Impala: nanoseconds, and then their day.
func julianTimestamp(raw, scratch []byte) rows.Value {
	days := int64(int32(load(raw[8:]))) - julianEpoch
	return rows.Text(time.Unix(days*secondsInADay, int64(load(raw[:8]))).UTC().AppendFormat(scratch, isoTime))
}

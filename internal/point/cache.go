package point

import (
	"encoding/json"
	"maps"
	"runtime/metrics"

	"github.com/hindsight/hindsight/internal/system/memory"
)

// A cache keeps the last few instances and processes that were loaded, since neighbouring points mostly share them.
type cache map[string]any

const mostCached = 8

func keyText(key []any) string {
	text, _ := json.Marshal(key) // keys are plain data
	return string(text)
}

func recall[T any](c cache, key []any) (value T, found bool) {
	if len(c) == 0 {
		return value, false
	}
	value, found = c[keyText(key)].(T)
	return value, found
}

func (l *Loader) keep(key []any, value any) {
	if l.Once {
		return
	}
	if l.cache == nil || len(l.cache) >= mostCached {
		l.cache = cache{}
	}
	l.cache[keyText(key)] = value
}

// makeRoom drops the values of type T if memory is short, since another is about to be loaded.
func makeRoom[T any](c cache) {
	if len(c) == 0 || !memoryIsShort() {
		return
	}
	maps.DeleteFunc(c, func(_ string, v any) bool {
		_, alike := v.(T)
		return alike
	})
}

func memoryIsShort() bool {
	heap := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	metrics.Read(heap)
	return float64(heap[0].Value.Uint64()) > memory.Available().Bytes/8
}

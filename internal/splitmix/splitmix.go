// Package splitmix scrambles numbers, for seeds and for keys that must look random.
package splitmix

// Mix is one step of SplitMix64 (Steele, Lea and Flood 2014), a bijection in which
// each input bit affects every output bit.
func Mix(z uint64) uint64 {
	z += 0x9e3779b97f4a7c15
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

package arrays

// Numbering gives a few of many keys the numbers from 1 on, in the order in which they are met. It is a hash table,
// since an array by key would not stay in the cache.
type Numbering[Key, Number ~int32] struct {
	// Keys has the key of each number. Keys[0] means nothing.
	Keys  []Key
	slots []numbered[Key, Number] // their count is a power of two, and at most half of the slots are taken
}

type numbered[Key, Number ~int32] struct {
	key    Key
	number Number // or 0 for a free slot
}

// Reset forgets all numbers.
func (m *Numbering[Key, Number]) Reset() {
	const firstSlots = 1024
	m.Keys, m.slots = append(m.Keys[:0], 0), Zeroed(m.slots, firstSlots)
}

// Of returns the number of a key, or 0 for a key that has not been added.
func (m *Numbering[Key, Number]) Of(key Key) Number { return m.slotOf(key).number }

// Add returns the number of a key. A new key gets the next number.
func (m *Numbering[Key, Number]) Add(key Key) Number {
	slot := m.slotOf(key)
	if slot.number != 0 {
		return slot.number
	}
	number := Number(len(m.Keys))
	*slot, m.Keys = numbered[Key, Number]{key, number}, append(m.Keys, key)
	if 2*len(m.Keys) > len(m.slots) {
		m.grow()
	}
	return number
}

// slotOf returns the slot that holds a key, or else the free slot in which the key belongs.
func (m *Numbering[Key, Number]) slotOf(key Key) *numbered[Key, Number] {
	const scatter = 0x9e3779b97f4a7c15
	mask := uint64(len(m.slots) - 1)
	for i := uint64(key) * scatter >> 32; ; i++ {
		if slot := &m.slots[i&mask]; slot.key == key || slot.number == 0 {
			return slot
		}
	}
}

func (m *Numbering[Key, Number]) grow() {
	m.slots = Zeroed(m.slots, 4*len(m.slots))
	for i, key := range m.Keys[1:] {
		*m.slotOf(key) = numbered[Key, Number]{key, Number(i + 1)}
	}
}

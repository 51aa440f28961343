//go:build !linux

package cache

func (mapping) preferHugePages() {}
